(** Inequalities about an edit, how they add up, and the most that their sum can be. *)

From Unseat Require Export Edits.Attack Edits.BestBallot Edits.Weighted.
From Unseat Require Import Edits.Greedy.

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

(** * Refusing *)

Definition only_if {A} (passed : bool) (result : option A) : option A := if passed then result else None.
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

(** * Adding up *)

Definition prepend {A} (f : A -> A) (new old : list A) : list A := fold_left (fun l a => f a :: l) new old.

Definition add_times (I : inequality) (part : Z * inequality) : inequality :=
  let '(w, J) := part in
  spend (3 * (len (on_totals J) + len (on_kinds J)) + 20 * len (on_places J)) (fun _ =>
  {| need := need I + w * need J;
     on_totals := prepend (fun '(c, v) => (c, w * v)) (on_totals J) (on_totals I);
     on_kinds := prepend (fun '(i, v) => (i, w * v)) (on_kinds J) (on_kinds I);
     on_each_kind := prepend (fun f i => w * f i) (on_each_kind J) (on_each_kind I);
     on_places := prepend (fun t => Build_placing (whom t) (first_place t) (last_place t) (w * amount t))
                          (on_places J) (on_places I) |}).

Definition add_up (parts : list (Z * inequality)) (start : inequality) : inequality :=
  fold_left add_times parts start.

Lemma sum_prepend {A} w (value : A -> Z) f new old : (forall a, value (f a) = w * value a) ->
  sum_over value (prepend f new old) = sum_over value old + w * sum_over value new.
Proof.
  intros scales. revert old. induction new as [|a new IH]; intros old; simpl; [rewrite over_nil; lia|].
  rewrite IH, !over_cons, scales. lia.
Qed.

Lemma slack_add_times {P} (A : attack P) I w J : slack A (add_times I (w, J)) = slack A I + w * slack A J.
Proof.
  unfold slack.
  rewrite (over_ext _ (fun i => taken A i * kind_weight I i + w * (taken A i * kind_weight J i))).
  rewrite (over_ext _ (fun b => placings_on b (on_places I) + w * placings_on b (on_places J))
                   (replacements A)).
  - rewrite !over_add, !over_scale. unfold weigh. simpl. rewrite (sum_prepend w); [|intros []]; lia.
  - intros b _. apply sum_prepend. intros t. unfold at_place, pays. simpl.
    destruct (_ <? _)%nat, (_ && _); simpl; lia.
  - intros i _. unfold kind_weight, weight_of, weigh. simpl. rewrite !(sum_prepend w); [|easy|intros []]; lia.
Qed.

Lemma slack_add_up {P} (A : attack P) parts : forall start,
  slack A (add_up parts start) = slack A start + sum_over (fun part => fst part * slack A (snd part)) parts.
Proof.
  induction parts as [|[w J] parts IH]; intros start; [rewrite over_nil; simpl; lia|].
  change (add_up _ start) with (add_up parts (add_times start (w, J))).
  rewrite IH, slack_add_times, over_cons. simpl. lia.
Qed.

(** * The most that the sum can be *)

(** Each edited ballot adds to the sum by itself: at most [best] for its replacement, less what
    it gave. [weights] has one entry for each candidate that the inequality names. *)
Definition most_sum (P : problem) (weights : weighted) (I : inequality) (best : Z) : Z :=
  let listed := gather (kind_count P) (on_kinds I) in
  let gain i := best + sum (get [] listed i) + sum_over (fun f => f i) (on_each_kind I)
                - weigh (gives P i) weights in
  spend (len (kinds P) * (2 + len weights + len (on_each_kind I))) (fun _ =>
    weigh (honest_total P) weights + most_gain (kinds P) gain (copies P) (edit_limit P)).

Lemma weigh_final {P} (A : attack P) weights :
  weigh (final A) weights
  = weigh (honest_total P) weights - sum_over (fun i => taken A i * weigh (gives P i) weights) (kinds P)
    + sum_over (fun b => weigh (at_place b (rung P)) weights) (replacements A).
Proof.
  induction weights as [|[c w] weights IH]; [rewrite 2 over_zero; [easy|easy|intros; apply Z.mul_0_r]|].
  rewrite (over_ext _ (fun i => w * (taken A i * gives P i c) + taken A i * weigh (gives P i) weights))
    by (intros; rewrite weigh_cons; lia).
  rewrite (over_ext _ _ (replacements A) (fun b _ => weigh_cons _ _ _ _)).
  rewrite !weigh_cons, IH, !over_add, !over_scale. unfold final, total_after. lia.
Qed.

Theorem most_sum_sound {P} (A : attack P) weights I best :
  (forall value, weigh value weights = weigh value (on_totals I)) ->
  (replaces P = true -> forall b, legal P b ->
     weigh (at_place b (rung P)) weights + placings_on b (on_places I) <= best) ->
  slack A I + need I <= most_sum P weights I (when (replaces P) best).
Proof.
  intros same bound%(replacements_bound A). rewrite over_add in bound.
  unfold most_sum, spend. set (gain := fun i : nat => _ - _).
  pose proof (most_gain_sound _ gain _ _ _ (taken_were_cast P A) (within_limit P A)) as greedy.
  rewrite (over_ext _ (fun i => when (replaces P) best * taken A i + taken A i * kind_weight I i
                               - taken A i * weigh (gives P i) weights)) in greedy.
  - rewrite over_sub, over_add, over_scale in greedy. unfold slack. rewrite <- same, weigh_final. lia.
  - rewrite (kinds_numbered P A). intros i Hi%in_seq. unfold gain, kind_weight. rewrite sum_gathered; lia.
Qed.
