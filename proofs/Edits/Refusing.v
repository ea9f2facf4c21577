(** Checks that give a result, or else [None]. *)

From Unseat Require Import Lists Budget.

(** Stands alone so that extraction keeps the call of [require] in [refuse]. *)
Definition only_if {A} (passed : bool) (result : option A) : option A :=
  if passed then result else None.

Definition refuse {A} (fault : String.string) : option A := only_if (require false fault) None.
Arguments refuse {A} fault%string_scope.

(** The results of [f] for all the items, unless it refuses one. *)
Fixpoint all_of {A B} (f : A -> option B) (l : list A) : option (list B) :=
  match l with
  | [] => Some []
  | a :: rest => match f a with Some b => option_map (cons b) (all_of f rest) | None => None end
  end.

Lemma all_of_some {A B} (f : A -> option B) l : forall results,
  all_of f l = Some results -> forall b, In b results -> exists a, f a = Some b.
Proof.
  induction l as [|a l IH]; simpl; [now intros ? [= <-]|].
  destruct (f a) eqn:?, (all_of f l); try easy. intros ? [= <-] ? [<-|]; eauto.
Qed.
