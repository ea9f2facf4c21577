(** The most that the sum in an inequality can be, after at most m edits. *)

From Unseat Require Import Edits.Inequality Edits.Greedy.

(** Each edited ballot adds to the sum by itself: at most [best] for its replacement, less what
    it gave. [weights] has one entry for each candidate that the inequality names. *)
Definition most_sum (P : problem) (weights : weighted) (I : inequality) (best : Z) : Z :=
  let listed := gather (kind_count P) (on_kinds I) in
  let gain i := best + sum (get [] listed i) + sum_over (fun f => f i) (on_each_kind I)
                - weigh (gives P i) weights in
  spend (len (kinds P) * (2 * words best + total_words weights)) (fun _ =>
    weigh (honest_total P) weights + most_gain (kinds P) gain (copies P) (edit_limit P)).

(** Many leaves of a tree weigh the same totals and nothing else. The most that such a sum can be
    is kept under a hash of the weights, which saves passes over the ballots. *)
Definition memory := IntMap.t (weighted * Z).

Definition hash (weights : weighted) : Z :=
  fold_left (fun h t => (8191 * (8191 * h + Z.of_nat (fst t)) + snd t) mod 1000000007) weights 0.

Fixpoint same_weights (a b : weighted) : bool :=
  match a, b with
  | [], [] => true
  | (c, v) :: a, (d, w) :: b => (c =? d)%nat && (v =? w) && same_weights a b
  | _, _ => false
  end.

Definition most_unpriced (P : problem) (weights : weighted) (I : inequality) : Z :=
  most_sum P weights I (if replaces P then best_ranking P weights else 0).

Definition recall (P : problem) (known : memory) (weights : weighted) : Z * memory :=
  let work_out (_ : unit) :=
    let most := most_unpriced P weights (of_totals weights 0) in
    (most, IntMap.add (hash weights) (weights, most) known) in
  match IntMap.find (hash weights) known with
  | Some (old, most) => if same_weights old weights then (most, known) else work_out tt
  | None => work_out tt
  end.

Definition most_priced (P : problem) (weights : weighted) (I : inequality) (prices : list Z) : Z :=
  let price := table_of prices in
  spend (2 * len prices * (total_words weights + len (on_places I))) (fun _ =>
    most_sum P weights I (best_priced P (get 0 price) weights (on_places I))).

(** One entry for each candidate whom the inequality weighs or places. *)
Definition named_weights (I : inequality) : weighted :=
  collect (map (fun t => (whom t, 0)) (on_places I) ++ on_totals I).

Definition most_of (P : problem) (known : memory) (I : inequality) (prices : option (list Z)) :=
  let weights := named_weights I in
  if negb (forallb (fun t => fst t <? candidate_count P)%nat weights) then None else
  match prices, on_places I, on_kinds I, on_each_kind I with
  | Some prices, _, _, _ =>
      if require (replaces P) "deleting ballots places nobody"
         && require (length prices =? candidate_count P)%nat "the prices do not fit the places"
         && require (forallb (Z.leb 0) prices) "a price is negative"
      then Some (most_priced P weights I prices, known) else None
  | None, _ :: _, _, _ => refuse "a leaf counts placings, and has no prices"
  | None, [], [], [] => Some (recall P known weights)
  | None, [], _, _ => Some (most_unpriced P weights I, known)
  end.

(** * Proofs *)

Lemma weigh_final {P} (A : attack P) weights :
  weigh (final A) weights
  = weigh (honest_total P) weights - sum_over (fun i => taken A i * weigh (gives P i) weights)
      (kinds P)
    + sum_over (fun b => weigh (at_place b (rung P)) weights) (replacements A).
Proof.
  induction weights as [|[c w] weights IH];
    [rewrite 2 over_zero; [easy|easy|intros; apply Z.mul_0_r]|].
  rewrite (over_ext _ (fun i => w * (taken A i * gives P i c) + taken A i * weigh
      (gives P i) weights))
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
  - rewrite over_sub, over_add, over_scale in greedy. unfold slack. rewrite <- same, weigh_final.
    lia.
  - rewrite (kinds_numbered P A). intros i Hi%in_seq. unfold gain, kind_weight.
    rewrite sum_gathered; lia.
Qed.

Definition remembers_right (P : problem) (known : memory) : Prop :=
  forall h weights most, IntMap.find h known = Some (weights, most) ->
    most = most_unpriced P weights (of_totals weights 0).

Lemma same_weights_eq a : forall b, same_weights a b = true -> a = b.
Proof.
  induction a as [|[c v] a IH]; intros [|[d w] b]; try easy. simpl.
  intros [[->%Nat.eqb_eq ->%Z.eqb_eq]%andb_prop ->%IH]%andb_prop. reflexivity.
Qed.

Lemma recall_right P known weights : remembers_right P known ->
  fst (recall P known weights) = most_unpriced P weights (of_totals weights 0) /\
  remembers_right P (snd (recall P known weights)).
Proof.
  intros right. unfold recall.
  assert (remembers_right P (IntMap.add (hash weights)
                               (weights, most_unpriced P weights (of_totals weights 0)) known)).
  { intros h w most. rewrite IntMapFacts.add_o.
    destruct (IntMapFacts.eq_dec _ _); [congruence|apply right]. }
  destruct (IntMap.find _ _) as [[old most]|] eqn:found; [|easy].
  destruct (same_weights _ _) eqn:same; [|easy]. apply same_weights_eq in same as ->.
  split; [exact (right _ _ _ found)|easy].
Qed.

Lemma most_of_sound {P} (A : attack P) known I prices most :
  remembers_right P known -> most_of P known I prices = Some most -> slack A I + need I <= fst most.
Proof.
  intros right. unfold most_of, require. destruct (forallb _ _) eqn:below; [cbn [negb]|easy].
  assert (distinct : distinct_below (candidate_count P) (map fst (named_weights I))).
  { split; [apply collect_distinct|]. rewrite forallb_forall in below.
    intros c (t & <- & H%below)%in_map_iff. lia. }
  assert (same : forall value, weigh value (named_weights I) = weigh value (on_totals I)).
  { intros. unfold named_weights. rewrite weigh_collect. unfold weigh.
    now rewrite over_app, over_map, over_zero. }
  destruct prices as [prices|].
  - destruct (_ && _) eqn:checked; [intros [= <-]|easy].
    apply andb_prop in checked as [[changes _]%andb_prop nonneg].
    rewrite (most_sum_sound A _ I
        (best_priced P (get 0 (table_of prices)) (named_weights I) (on_places I)) same);
      [now rewrite changes|].
    intros _ b fits. apply best_priced_sound; [easy|easy| |].
    + intros p. simpl. rewrite forallb_forall in nonneg.
      destruct (nth_in_or_default p prices 0) as [H%nonneg| ->]; lia.
    + intros t Ht. apply in_collect. rewrite map_app, map_map. apply in_or_app. left.
      now apply in_map.
  - destruct (on_places I) eqn:unplaced; [|easy].
    assert (bound : slack A I + need I <= most_unpriced P (named_weights I) I).
    { apply (most_sum_sound A _ I (best_ranking P (named_weights I)) same). intros _ b fits.
      rewrite unplaced, Z.add_0_r. now apply best_ranking_sound. }
    destruct (on_kinds I) eqn:E1, (on_each_kind I) eqn:E2; intros [= <-]; try exact bound.
    rewrite (proj1 (recall_right P known _ right)), bound. unfold most_unpriced, most_sum.
    now rewrite E1, E2.
Qed.
