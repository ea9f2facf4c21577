(** A list that is read by index. The extracted program keeps it in an array (Extract.v). *)

From Unseat Require Import Spec.
From Coq Require Import Lia.

Inductive table (A : Type) := table_of (items : list A).
Arguments table_of {A}.

Definition get {A} (default : A) (t : table A) (i : nat) : A :=
  match t with table_of items => nth i items default end.

Definition tabulate {A} (n : nat) (f : nat -> A) : table A := table_of (map f (seq 0 n)).

Lemma nth_map_seq {A} (default : A) n f i : (i < n)%nat -> nth i (map f (seq 0 n)) default = f i.
Proof.
  intros H. rewrite (nth_indep _ default (f 0%nat)) by now rewrite map_length, seq_length.
  now rewrite map_nth, seq_nth.
Qed.

Lemma get_tabulate {A} (default : A) n f i : (i < n)%nat -> get default (tabulate n f) i = f i.
Proof. apply nth_map_seq. Qed.
