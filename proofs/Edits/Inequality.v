(** Inequalities about an edit, and how they add up. *)

From Unseat Require Export Edits.Attack Edits.BestBallot Edits.Refusing Edits.Weighted.

(** The weighted totals, removed ballots and placings come to at least [need]. *)
Record inequality := {
  need : Z;
  on_totals : weighted;            (* weights of candidates *)
  on_kinds : weighted;             (* weights of some kinds of removed ballot *)
  on_each_kind : list (nat -> Z);  (* the same, where nearly every kind has one *)
  on_places : list placing
}.

Definition of_totals (weights : weighted) (least : Z) : inequality :=
  {| need := least; on_totals := weights; on_kinds := []; on_each_kind := []; on_places := [] |}.

Definition of_kinds (weight : nat -> Z) (least : Z) : inequality :=
  {| need := least; on_totals := []; on_kinds := []; on_each_kind := [weight]; on_places := [] |}.

Definition kind_weight (I : inequality) (i : nat) : Z :=
  weight_of (on_kinds I) i + sum_over (fun f => f i) (on_each_kind I).

(** By how much the edit exceeds the need. The inequality holds if this is not negative. *)
Definition slack {P} (A : attack P) (I : inequality) : Z :=
  weigh (final A) (on_totals I) + sum_over (fun i => taken A i * kind_weight I i) (kinds P)
  + sum_over (fun b => placings_on b (on_places I)) (replacements A) - need I.

Lemma slack_of_totals {P} (A : attack P) weights least :
  slack A (of_totals weights least) = weigh (final A) weights - least.
Proof. unfold slack. rewrite 2 over_zero; [simpl; lia|easy|intros; apply Z.mul_0_r]. Qed.

Lemma slack_of_kinds {P} (A : attack P) weight least :
  slack A (of_kinds weight least) = sum_over (fun i => taken A i * weight i) (kinds P) - least.
Proof. unfold slack. rewrite (over_zero _ (replacements A)), Z.add_0_r by easy. reflexivity. Qed.

(** * Adding up *)

Definition prepend {A} (f : A -> A) (new old : list A) : list A :=
  fold_left (fun l a => f a :: l) new old.

Definition scale_placing (w : Z) (t : placing) : placing :=
  Build_placing (whom t) (first_place t) (last_place t) (w * amount t).

Definition add_times (I : inequality) (part : Z * inequality) : inequality :=
  let '(w, J) := part in
  spend ((3 * (len (on_totals J) + len (on_kinds J)) + 20 * len (on_places J)) * words w) (fun _ =>
  {| need := need I + w * need J;
     on_totals := prepend (fun '(c, v) => (c, w * v)) (on_totals J) (on_totals I);
     on_kinds := prepend (fun '(i, v) => (i, w * v)) (on_kinds J) (on_kinds I);
     on_each_kind := prepend (fun f i => w * f i) (on_each_kind J) (on_each_kind I);
     on_places := prepend (scale_placing w) (on_places J) (on_places I) |}).

Definition add_up (parts : list (Z * inequality)) (start : inequality) : inequality :=
  fold_left add_times parts start.

Lemma sum_prepend {A} w (value : A -> Z) f new old : (forall a, value (f a) = w * value a) ->
  sum_over value (prepend f new old) = sum_over value old + w * sum_over value new.
Proof.
  intros scales. revert old.
  induction new as [|a new IH]; intros old; simpl; [rewrite over_nil; lia|].
  rewrite IH, !over_cons, scales. lia.
Qed.

Lemma slack_add_times {P} (A : attack P) I w J :
  slack A (add_times I (w, J)) = slack A I + w * slack A J.
Proof.
  unfold slack.
  rewrite (over_ext _ (fun i => taken A i * kind_weight I i + w * (taken A i * kind_weight J i))).
  rewrite (over_ext _ (fun b => placings_on b (on_places I) + w * placings_on b (on_places J))
                   (replacements A)).
  - rewrite !over_add, !over_scale. unfold weigh. simpl. rewrite (sum_prepend w); [|intros []]; lia.
  - intros b _. apply sum_prepend. intros t. unfold at_place, pays. simpl.
    destruct (_ <? _)%nat, (_ && _); simpl; lia.
  - intros i _. unfold kind_weight, weight_of, weigh. simpl.
    rewrite !(sum_prepend w); [|easy|intros []]; lia.
Qed.

Lemma slack_add_up {P} (A : attack P) parts : forall start,
  slack A (add_up parts start)
  = slack A start + sum_over (fun part => fst part * slack A (snd part)) parts.
Proof.
  induction parts as [|[w J] parts IH]; intros start; [rewrite over_nil; simpl; lia|].
  change (add_up _ start) with (add_up parts (add_times start (w, J))).
  rewrite IH, slack_add_times, over_cons. simpl. lia.
Qed.
