(** A list that is read by index. The extracted program keeps it in an array (Extract.v). *)

From Unseat Require Import Lists.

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

(** For each index below n, the values that are listed with it, in their order. *)
Definition gather {A} (n : nat) (pairs : list (nat * A)) : table (list A) :=
  tabulate n (fun i => map snd (filter (fun pair => (i =? fst pair)%nat) pairs)).

Lemma get_gather {A} n (pairs : list (nat * A)) i :
  get [] (gather n pairs) i =
  if (i <? n)%nat then map snd (filter (fun pair => (i =? fst pair)%nat) pairs) else [].
Proof.
  destruct (Nat.ltb_spec i n); [unfold gather; now rewrite get_tabulate|].
  apply nth_overflow. now rewrite map_length, seq_length.
Qed.

(** [among], read from a table. *)
Definition members (n : nat) (group : list nat) : table (list unit) :=
  gather n (map (fun c => (c, tt)) group).

Definition is_member (t : table (list unit)) (c : nat) : bool :=
  match get [] t c with [] => false | _ => true end.

Lemma is_member_spec n group c : (c < n)%nat -> is_member (members n group) c = among group c.
Proof.
  intros H%Nat.ltb_lt. unfold is_member, members. rewrite get_gather, H.
  induction group as [|d group IH]; simpl; [easy|]. now destruct (c =? d)%nat.
Qed.

(** All are below n, and none stands twice. *)
Definition are_distinct (n : nat) (named : list nat) : bool :=
  let t := members n named in forallb (fun c => (length (get [] t c) =? 1)%nat) named.

Lemma are_distinct_sound e named :
  are_distinct (size e) named = true -> distinct_candidates e named.
Proof.
  unfold are_distinct, members. rewrite forallb_forall. intros H.
  assert (G : forall c, In c named -> (c < size e)%nat /\ count_occ Nat.eq_dec named c = 1%nat).
  { intros c Hc%H. rewrite get_gather in Hc. destruct (Nat.ltb_spec c (size e)); [|easy].
    split; [easy|]. apply Nat.eqb_eq in Hc. rewrite <- Hc. clear.
    induction named as [|d named IH]; simpl; [easy|].
    destruct (Nat.eq_dec d c), (Nat.eqb_spec c d); simpl; congruence. }
  split; [apply (NoDup_count_occ' Nat.eq_dec)|]; apply G.
Qed.
