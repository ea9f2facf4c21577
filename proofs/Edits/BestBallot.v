(** Two bounds on what one cast ballot can add to a weighted sum of totals and placings. *)

From Unseat Require Import Edits.Attack Sorting Edits.Weighted.

(** [amount] for each cast ballot that has [whom] in a place from [first_place] to [last_place]. *)
Record placing := { whom : candidate; first_place : nat; last_place : nat; amount : Z }.

Definition pays (t : placing) (p : nat) : Z :=
  when ((first_place t <=? p) && (p <=? last_place t))%nat (amount t).

Definition placings_on (b : new_ballot) (placed : list placing) : Z :=
  sum_over (fun t => at_place b (pays t) (whom t)) placed.

(** * Without prices: the best ballot ranks the candidates by weight *)

(** Pair the weights, highest first, with the steps [n], [n + 1], ... of a ladder.
    Stop at the first that is not positive. *)
Fixpoint pair_off (ladder : nat -> Z) (weights : weighted) (n : nat) : Z :=
  match weights with
  | (_, w) :: rest => if 0 <? w then w * ladder n + pair_off ladder rest (S n) else 0
  | [] => 0
  end.

Definition negate (weights : weighted) : weighted := map (fun '(c, w) => (c, - w)) weights.

Definition best_ranking (P : problem) (weights : weighted) : Z :=
  let top := pair_off (rung P) (sort_by snd weights) 0 in
  if stops_early P then top
  else top + pair_off (fun n => - rung P (candidate_count P - S n))
      (sort_by snd (negate weights)) 0.

(** * With prices: each candidate buys their best place, and a ballot sells each at most once *)

Definition best_profit (P : problem) (price : nat -> Z) (placed : list placing) (c : candidate)
    (w : Z) :=
  let own := filter (fun t => (whom t =? c)%nat) placed in
  let profit p := w * rung P p + sum_over (fun t => pays t p) own - price p in
  greatest profit (everyone P) (if stops_early P then 0 else profit 0%nat).

Definition best_priced (P : problem) (price : nat -> Z) (weights : weighted)
    (placed : list placing) :=
  sum_over price (everyone P) + sum_over (fun '(c, w) => best_profit P price placed c w) weights.

(** * Proofs *)

Definition distinct_below (x : nat) (l : list nat) : Prop :=
  NoDup l /\ forall c, In c l -> (c < x)%nat.

Lemma sum_distinct_below x l (f : nat -> Z) :
  distinct_below x l -> (forall p, (p < x)%nat -> 0 <= f p) -> sum_over f l <= sum_over f (seq 0 x).
Proof.
  intros [distinct below] nonneg. apply over_incl; [easy|intros p Hp%below|intros p Hp%in_seq].
  - apply in_seq. lia.
  - apply nonneg. lia.
Qed.

Lemma distinct_below_map x l (f : nat -> nat) :
  (forall c, c < x -> f c < x)%nat -> (forall c d, c < x -> d < x -> f c = f d -> c = d)%nat ->
  distinct_below x l -> distinct_below x (map f l).
Proof.
  intros within injective [distinct below]. split.
  - induction distinct as [|c l new _ IH]; simpl in *; constructor; [|auto].
    intros (d & same & Hd)%in_map_iff. apply injective in same; auto. congruence.
  - intros p (c & <- & Hc)%in_map_iff. auto.
Qed.

(** n distinct steps of a falling ladder come to no more than its first n. *)
Lemma first_steps_are_best x (ladder : nat -> Z) l :
  (forall p p', (p <= p' < x)%nat -> ladder p' <= ladder p) -> distinct_below x l ->
  sum_over ladder l <= sum_over ladder (seq 0 (length l)).
Proof.
  intros falls distinct. set (n := length l). set (bar := ladder (n - 1)%nat).
  destruct (Nat.eq_dec n 0) as [->%length_zero_iff_nil|]; [reflexivity|].
  assert (fits : (n <= x)%nat).
  { pose proof (sum_distinct_below x l (fun _ => 1) distinct ltac:(easy)) as H.
    change (len l <= len (seq 0 x)) in H. rewrite len_seq, len_length in H. lia. }
  pose (excess p := Z.max 0 (ladder p - bar)).
  assert (H1 : sum_over (fun p => ladder p - bar) l <= sum_over excess (seq 0 x)).
  { rewrite <- (sum_distinct_below x l excess distinct); [apply over_le|]; unfold excess; lia. }
  replace x with (n + (x - n))%nat in H1 by lia. rewrite seq_app, over_app in H1.
  rewrite (over_zero excess (seq (0 + n) _)), (over_ext excess (fun p => ladder p - bar)) in H1.
  - rewrite !over_sub, !over_const, len_seq, len_length in H1. lia.
  - intros p Hp%in_seq. specialize (falls p (n - 1)%nat). unfold excess. lia.
  - intros p Hp%in_seq. specialize (falls (n - 1)%nat p). unfold excess. lia.
Qed.

(** The rearrangement inequality, by summation by parts. *)
Lemma pair_off_sound x (ladder value : nat -> Z) weights :
  (forall l, distinct_below x l -> sum_over value l <= sum_over ladder (seq 0 (length l))) ->
  distinct_below x (map fst weights) ->
  sum_over (fun '(c, w) => Z.max 0 w * value c) weights <= pair_off ladder (sort_by snd weights) 0.
Proof.
  intros best distinct. rewrite <- (over_perm _ _ _ (sort_by_perm snd weights)).
  assert (H : forall rest done most, sorted_by snd rest ->
    distinct_below x (done ++ map fst rest) ->
    0 <= most -> (forall t, In t rest -> snd t <= most) ->
    sum_over (fun '(c, w) => Z.max 0 w * value c) rest
    <= pair_off ladder rest (length done)
       + most * (sum_over ladder (seq 0 (length done)) - sum_over value done)).
  { clear distinct. induction rest as [|[c w] rest IH]; intros done most sorted distinct ? below.
    { rewrite app_nil_r in distinct. apply best in distinct. rewrite over_nil. simpl. nia. }
    assert (slack : sum_over value done <= sum_over ladder (seq 0 (length done))).
    { apply best. destruct distinct as [distinct ?]. split; [|auto with datatypes].
      clear - distinct. induction (map fst ((c, w) :: rest)); [now rewrite app_nil_r in distinct|].
      eauto using NoDup_remove_1. }
    apply StronglySorted_inv in sorted as [sorted first]. rewrite Forall_forall in first.
    specialize (below _ (or_introl eq_refl)).
    simpl in *. destruct (Z.ltb_spec 0 w).
    - specialize (IH (done ++ [c]) w sorted). rewrite <- app_assoc, last_length, seq_S in IH.
      rewrite !over_app, !over_cons, !over_nil in *. simpl in IH. rewrite Z.max_r by lia.
      lapply (IH distinct ltac:(lia)); [nia|]. intros t Ht%first. lia.
    - rewrite over_zero; [nia|].
      intros [d v] [[= -> ->]|Ht%first]; simpl in *; rewrite Z.max_l; lia. }
  rewrite (H _ [] (greatest (fun t => snd t) (sort_by snd weights) 0)).
  - simpl. lia.
  - apply sort_by_sorted.
  - unfold distinct_below. simpl. now setoid_rewrite (sort_by_perm snd weights).
  - apply greatest_start.
  - intros t. apply (greatest_item (fun t => snd t)).
Qed.

Section Ballot.
  Context (P : problem) (b : new_ballot) (is_legal : legal P b) (weights : weighted).
  Hypothesis distinct : distinct_below (candidate_count P) (map fst weights).

  Let positions_distinct l :=
    distinct_below_map _ l _ (has_a_place P b is_legal) (no_shared_place P b is_legal).

  Lemma at_place_between c :
    (c < candidate_count P)%nat -> 0 <= at_place b (rung P) c <= rung P (position b c).
  Proof.
    intros Hc%(has_a_place P b is_legal).
    pose proof (rungs_fall P b is_legal (position b c) (position b c)).
    unfold at_place. destruct (_ <? _)%nat; simpl; lia.
  Qed.

  Lemma at_most_the_top l : distinct_below (candidate_count P) l ->
    sum_over (at_place b (rung P)) l <= sum_over (rung P) (seq 0 (length l)).
  Proof.
    intros Hl. rewrite <- (map_length (position b)), <- first_steps_are_best;
      [|apply (rungs_fall P b is_legal)|now apply positions_distinct].
    rewrite over_map. apply over_le. intros c Hc. now apply at_place_between, Hl.
  Qed.

  Lemma at_least_the_bottom l : stops_early P = false -> distinct_below (candidate_count P) l ->
    sum_over (fun c => - at_place b (rung P) c) l
    <= sum_over (fun n => - rung P (candidate_count P - S n)) (seq 0 (length l)).
  Proof.
    intros complete Hl. set (x := candidate_count P) in *.
    rewrite <- (map_length (position b)), <- (map_length (fun p => x - S p)%nat).
    rewrite <- (first_steps_are_best x).
    - rewrite !over_map. apply over_le. intros c Hc%Hl%(has_a_place P b is_legal).
      unfold at_place. rewrite (is_complete P b is_legal complete). fold x in Hc |- *.
      replace (x - S (x - S (position b c)))%nat with (position b c) by lia.
      destruct (Nat.ltb_spec (position b c) x); simpl; lia.
    - intros p p' ?. pose proof (rungs_fall P b is_legal (x - S p') (x - S p)). lia.
    - apply distinct_below_map; [lia|lia|now apply positions_distinct].
  Qed.

  Theorem best_ranking_sound : weigh (at_place b (rung P)) weights <= best_ranking P weights.
  Proof.
    pose proof (pair_off_sound _ _ _ weights at_most_the_top distinct) as top.
    unfold best_ranking. destruct (stops_early P) eqn:early.
    - rewrite <- top. apply over_le. intros [c w] Hc%(in_map fst)%distinct%at_place_between.
      simpl in *. nia.
    - rewrite <- top, <- (pair_off_sound _ _ _ (negate weights)
          (fun l => at_least_the_bottom l early)).
      + unfold negate. rewrite over_map, <- over_add. apply over_le. intros [c w] _.
        replace (Z.max 0 w) with (w + Z.max 0 (- w)); lia.
      + unfold negate. rewrite map_map, (map_ext _ fst); [easy|now intros []].
  Qed.

  Theorem best_priced_sound price placed :
    (forall p, 0 <= price p) -> (forall t, In t placed -> In (whom t) (map fst weights)) ->
    weigh (at_place b (rung P)) weights + placings_on b placed
    <= best_priced P price weights placed.
  Proof.
    intros nonneg listed. unfold best_priced, everyone at 1.
    rewrite <- (sum_distinct_below _ _ price (positions_distinct _ distinct)) by easy.
    replace (placings_on b placed) with
      (sum_over (fun c => sum_over (fun t => when (c =? whom t)%nat (at_place b (pays t) c)) placed)
              (map fst weights)).
    2: { rewrite over_swap. apply over_ext. intros t Ht. apply over_single; [apply distinct|auto]. }
    unfold weigh. rewrite !over_map, <- !over_add. apply over_le.
    intros [c w] Hc%(in_map fst)%distinct%(has_a_place P b is_legal). simpl in *.
    unfold best_profit, at_place. set (profit := fun p : nat => _ - price p).
    destruct (Nat.ltb_spec (position b c) (ranked b)) as [|left_off]; simpl.
    - rewrite <- (greatest_item profit _ _ (position b c)) by now apply in_everyone.
      unfold profit. rewrite over_filter.
      rewrite (over_ext _ (fun t => when (whom t =? c)%nat (pays t (position b c)))); [lia|].
      intros. now rewrite Nat.eqb_sym.
    - rewrite <- greatest_start, over_zero by now intros t _; destruct (c =? whom t)%nat.
      pose proof (is_complete P b is_legal). specialize (nonneg (position b c)).
      destruct (stops_early P); lia.
  Qed.
End Ballot.
