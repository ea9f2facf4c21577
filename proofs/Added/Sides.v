(** The ways to prove that a side cannot meet its needs. *)

From Unseat.Added Require Export Counting Weights.

(** A tree that splits the deals in two, until weights refute each part. *)
Inductive splits := Weighed (leaf : weighing) | SplitOn (c : condition) (first second : splits).

(** A whole number that is not at most b is at least b + 1. *)
Definition opposite (c : condition) : condition :=
  {| condition_terms := scaled (-1) (condition_terms c);
     condition_bound := - condition_bound c - 1 |}.

Fixpoint check_splits (b : balance) (above : list condition) (tree : splits) : bool :=
  match tree with
  | Weighed leaf => check_weighing b above leaf
  | SplitOn c first second =>
      require (forallb (fun term => fst term <? cells b)%nat (condition_terms c))
              "a split names a cell that does not exist"
      && check_splits b (above ++ [c]) first && check_splits b (above ++ [opposite c]) second
  end.

Lemma check_splits_sound b deal tree : is_deal b deal ->
  forall above, check_splits b above tree = true -> ~ Forall (obeys b deal) above.
Proof.
  intros Deal. induction tree as [leaf|c first IH1 second IH2]; simpl; intros above H Obeys.
  - now apply (check_weighing_sound b above leaf deal).
  - passed H. assert (Cases : obeys b deal c \/ obeys b deal (opposite c)).
    { unfold obeys. cbn [opposite condition_terms condition_bound].
      rewrite <- (app_nil_r (scaled _ _)), terms_weight_linear, terms_weight_nil. lia. }
    destruct Cases; [apply (IH1 _ H1)|apply (IH2 _ H0)]; apply Forall_app; auto.
Qed.

(** The method "weights" is a tree with one leaf. *)
Inductive side_proof :=
| ByPrefix (first_targets : nat) (need supply : Z)
| ByPigeonhole (rungs first_targets : nat) (need supply : Z)
| ByMatching
| BySplits (tree : splits).

Definition check_side (s : side) (proof : side_proof) : bool :=
  match proof with
  | ByPrefix t need held => check_prefix s t need held
  | ByPigeonhole j t need held =>
      require (0 <? j * total_count (ladders s))%nat "no rungs are set aside"
      && check_prefix (without_best j s) t need held
  | ByMatching => check_matching s
  | BySplits tree => check_splits (balance_of (in_steps s)) [] tree
  end.

Theorem check_side_sound s proof : check_side s proof = true -> ~ dealable s.
Proof.
  destruct proof; simpl; intros H D.
  - now apply check_prefix_sound in H.
  - passed H. now apply (check_prefix_sound _ _ _ _ H0), dealable_without_best.
  - now apply check_matching_sound in H.
  - apply dealable_in_steps, deal_in_piles in D as [deal Deal].
    now apply (check_splits_sound _ deal _ Deal _ H).
Qed.
