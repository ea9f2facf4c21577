(** The honest ballots in the units of a proof about edits, and why nothing is lost in them.

    From all points, take the fewest that a cast ballot can give, and divide by the greatest common
    divisor of what remains. That moves all totals alike, so they rank the candidates as before. *)

From Unseat Require Import Ballots Edits.Attack Edits.CastBallots.

Definition common_divisor (values : list Z) : Z := Z.max 1 (fold_left Z.gcd values 0).

Section Units.
  Context (e : election) (lines : list (nat * table Z)) (stop_early : bool).

  (** Every number that a ballot gives anyone, less the [least]. *)
  Definition all_values (least : Z) : list Z :=
    let everybody := candidates e in
    map (fun p => p - least) (points (scoring e))
    ++ flat_map (fun line => map (fun c => get 0 (snd line) c - least) everybody) lines.

  Definition in_units : totals :=
    let x := size e in
    let least := least_points (scoring e) stop_early in
    let values := all_values least in
    let step := common_divisor values in
    let counts := table_of (map (fun line => Z.of_nat (fst line)) lines) in
    let row line := tabulate x (fun c => (get 0 (snd line) c - least) / step) in
    let rows := table_of (map row lines) in
    let no_row := table_of [] in
    let free := sum_over (fun line => Z.of_nat (fst line)) lines * least in
    let honest_totals := table_of (map (fun total => (total - free) / step) (scores e)) in
    let rungs := table_of (map (fun p => (p - least) / step) (points (scoring e))) in
    {| candidate_count := x;
       kind_count := length lines;
       kinds := seq 0 (length lines);
       copies := fun i => get 0 counts i;
       gives := fun i c => get 0 (get no_row rows i) c;
       honest_total := fun c => get 0 honest_totals c;
       rung := fun p => get 0 rungs p;
       swing := (greatest (fun v => v) values 0 + greatest Z.opp values 0) / step |}.
End Units.

(** The problem of answering [q] by at most m edits. *)
Definition pose (e : election) (T : totals) (stop_early changes : bool) (m : nat) (q : question) :=
  {| units := T; asked := q; replaces := changes; stops_early := leaves_off (scoring e) stop_early;
     edit_limit := Z.of_nat m; key_unit := greatest (rank q) (everyone T) 0 + 1 |}.

(** * Proofs *)

Lemma common_divisor_divides values v : In v values ->
  common_divisor values * (v / common_divisor values) = v.
Proof.
  intros Hv. symmetry. apply Z.div_exact; [unfold common_divisor; lia|].
  apply Z.mod_divide; unfold common_divisor; [lia|].
  destruct (Z.max_spec 1 (fold_left Z.gcd values 0)) as [[_ ->]|[_ ->]]; [|apply Z.divide_1_l].
  induction values as [|w values IH] using rev_ind; [easy|]. rewrite fold_left_app. simpl.
  apply in_app_or in Hv as [Hv%IH|[<-|[]]]; [|apply Z.gcd_divide_r].
  exact (Z.divide_trans _ _ _ (Z.gcd_divide_l _ _) Hv).
Qed.

Section Reduction.
  Context (e : election) (lines : list (nat * table Z)) (stop_early : bool)
      (counted : list (nat * ballot)).
  Hypothesis is_valid : valid e.
  Hypothesis has_profile : profile e = Some counted.
  Hypothesis lines_agree : Forall2 (fun line kind => fst kind = fst line /\
    forall c, (c < size e)%nat ->
    get 0 (snd kind) c = worth (scoring e) (snd line) c) counted lines.

  Let r := scoring e.
  Let least := least_points r stop_early.
  Let values := all_values e lines least.
  Let step := common_divisor values.
  Let T := in_units e lines stop_early.
  Let no_line := (0%nat, Marks []).
  Let line i := nth i counted no_line.

  Lemma step_positive : 0 < step.
  Proof. unfold step, common_divisor. lia. Qed.

  Lemma kinds_are_lines : kinds T = seq 0 (length counted).
  Proof. now rewrite (Forall2_length _ _ _ lines_agree). Qed.

  Lemma kind_in_units i : In i (kinds T) ->
    copies T i = Z.of_nat (fst (line i)) /\
    forall c, (c < size e)%nat ->
      worth r (snd (line i)) c = step * gives T i c + least /\ In (step * gives T i c) values.
  Proof.
    rewrite kinds_are_lines. intros Hi%in_seq. pose proof (Forall2_length _ _ _ lines_agree).
    destruct (Forall2_nth _ _ _ no_line (0%nat, table_of []) lines_agree i) as [many worths];
      [lia|].
    unfold T, in_units. cbn [copies gives]. cbn [get].
    rewrite !(nth_mapped _ lines i (0%nat, table_of [])) by lia. split; [now rewrite many|].
    intros c Hc. rewrite get_tabulate by easy. fold r least values step.
    assert (listed : In (get 0 (snd (nth i lines (0%nat, table_of []))) c - least) values).
    { apply in_or_app. right. apply in_flat_map. eexists.
      split; [apply (nth_In lines (n := i)); lia|].
      apply in_map_iff. exists c. now rewrite in_candidates. }
    unfold step. rewrite common_divisor_divides by easy. split; [|easy]. rewrite worths by easy.
    unfold line, r. lia.
  Qed.

  Lemma rung_in_units p : (p < length (points r))%nat ->
    nth p (points r) 0 = step * rung T p + least /\ In (step * rung T p) values.
  Proof.
    intros Hp. unfold T, in_units. cbn [rung get]. rewrite (nth_mapped _ _ p 0) by easy.
    fold r least values step.
    assert (listed : In (nth p (points r) 0 - least) values).
    { apply in_or_app. left. now apply (in_map (fun p => p - least)), nth_In. }
    unfold step. rewrite common_divisor_divides by easy. split; [lia|easy].
  Qed.

  Lemma within_swing v w :
    In (step * v) (0 :: values) -> In (step * w) (0 :: values) -> v - w <= swing T.
  Proof.
    assert (most : forall f a, f 0 = 0 -> In a (0 :: values) -> f a <= greatest f values 0).
    { intros f a zero [<-|H]; [rewrite zero; apply greatest_start|now apply greatest_item]. }
    intros Hv%(most (fun v => v)) Hw%(most Z.opp); try easy.
    apply Z.div_le_lower_bound; [apply step_positive|]. fold r least values step. lia.
  Qed.

  (** Ballots in the numbers [many] are worth their units, and the least for each ballot. *)
  Lemma lines_in_units (many : nat -> Z) c : (c < size e)%nat ->
    sum_over (fun i => many i * worth r (snd (line i)) c) (kinds T)
    = step * sum_over (fun i => many i * gives T i c) (kinds T) + least * sum_over many (kinds T).
  Proof.
    intros Hc. rewrite <- !over_scale, <- over_add. apply over_ext. intros i [_ H]%kind_in_units.
    destruct (H c Hc) as [-> _]. lia.
  Qed.

  Lemma score_in_units c :
    (c < size e)%nat -> score e c = step * honest_total T c + least * sum_over (copies T) (kinds T).
  Proof.
    intros Hc. assert (tallied :
      score e c = sum_over (fun i => copies T i * worth r (snd (line i)) c) (kinds T)).
    { destruct (proj2 is_valid) as [_ scored]; [congruence|]. unfold score. rewrite scored.
      unfold candidates.
      rewrite nth_map_seq by easy. unfold tally, honest.
      rewrite has_profile, <- sum_over_eq, sum_one_by_one, (sum_by_index _ _ no_line),
        <- kinds_are_lines.
      apply over_ext. now intros i [-> _]%kind_in_units. }
    rewrite lines_in_units in tallied by easy.
    replace (honest_total T c) with ((score e c - sum_over (copies T) (kinds T) * least) / step).
    - rewrite tallied at 2.
      rewrite (Z.mul_comm _ least), Z.add_simpl_r, (Z.mul_comm step (sum_over _ _)), Z.div_mul;
        [easy|pose proof step_positive; lia].
    - unfold T, in_units. cbn [honest_total copies kinds get].
      rewrite (nth_mapped _ (scores e) c 0) by easy.
      rewrite (sum_by_index _ lines (0%nat, table_of [])). do 3 f_equal. apply over_ext.
      intros i Hi%in_seq. now rewrite (nth_mapped _ lines i (0%nat, table_of [])) by lia.
  Qed.

  Context (changes : bool) (m : nat) (q : question) (seated : candidate -> bool).
  Let P := pose e T stop_early changes m q.
  Let who := if changes then Changes m else Deletes m.
  Hypothesis points_fall : falling (points r).
  Hypothesis makes_sense : askable e stop_early who.
  Hypothesis least_is_least : changes = true -> least <= last (points r) 0.
  Hypothesis ranks_nonneg : forall c, (c < size e)%nat -> 0 <= rank q c.

  Definition keeps_leads (old new : candidate -> Z) : Prop :=
    forall s u, (s < size e)%nat -> (u < size e)%nat -> seated s = true -> seated u = false ->
      old s - old u <= step * (new s - new u).

  Lemma ballot_in_units order : changes = true -> castable e stop_early order ->
    exists b, legal P b /\ keeps_leads (cast e (points r) order) (at_place b (rung T)).
  Proof.
    intros changing fits. pose proof makes_sense as usable. unfold who in usable.
    rewrite changing in usable.
    destruct usable as (_ & [enough _] & no_average). fold r in enough. pose proof step_positive.
    destruct (cast_is_matched e stop_early enough order seated fits points_fall no_average)
      as (b & [placed apart] & complete & leads).
    exists b. split; [split; try assumption|]; change (candidate_count P) with (size e);
      change (units P) with T.
    - intros p p' order_. destruct (rung_in_units p) as [E _]; [lia|].
      destruct (rung_in_units p') as [E' _]; [lia|].
      pose proof (points_fall p p'). pose proof (points_fall p' (length (points r) - 1)%nat).
      specialize (least_is_least changing). rewrite last_nth in least_is_least. nia.
    - intros p Hp. rewrite <- (Z.sub_0_r (rung T p)).
      apply within_swing; [right; apply rung_in_units|left]; lia.
    - assert (scaled : forall c, (c < size e)%nat ->
        points_on r stop_early b c = step * at_place b (rung T) c + least).
      { intros c Hc%placed. unfold points_on, at_place.
        destruct (_ <? _)%nat; [apply rung_in_units|unfold when]; lia. }
      intros s u Hs Hu ? ?. fold r in leads. rewrite (leads s u), !scaled by easy. lia.
  Qed.

  Lemma ballots_in_units added :
    Forall (castable e stop_early) (map snd added) ->
    map fst added = repeat (points r) (length added) -> (changes = false -> added = []) ->
    exists new, length new = length added /\ (forall b, In b new -> legal P b) /\
      keeps_leads (fun c => sum_of (fun '(own, order) => cast e own order c) added)
                  (fun c => sum_over (fun b => at_place b (rung T) c) new).
  Proof.
    induction added as [|[own order] added IH]; intros fit same deletes.
    { exists []. repeat split; try easy. intros s u _ _ _ _. rewrite !over_nil. simpl. lia. }
    assert (changing : changes = true) by now apply not_false_is_true; intros ?%deletes.
    injection same as -> same. apply Forall_cons_iff in fit as [fits fit].
    destruct (IH fit same) as (new & lengths & all_legal & leads); [congruence|].
    destruct (ballot_in_units order changing fits) as (b & ? & lead).
    exists (b :: new). split; [simpl; lia|]. split; [intros ? [<-|]; auto|].
    intros s u Hs Hu is_in is_out. specialize (leads s u Hs Hu is_in is_out).
    specialize (lead s u Hs Hu is_in is_out).
    rewrite !over_cons. cbn [map]. rewrite !sum_cons. cbv beta in leads. lia.
  Qed.

  (** Every edit that answers the question is an attack. *)
  Theorem edit_is_attack total :
    outcome e stop_early who total -> answers e q total seated -> inhabited (attack P).
  Proof.
    intros (removed & kept & added & parts & fit & acts & totals_)
        [filled ordered ins outs reached].
    unfold honest in parts. rewrite has_profile in parts.
    destruct (part_by_line no_line _ _ _ parts) as (many & bounds & sums).
    rewrite <- kinds_are_lines in sums.
    assert (number : sum_over many (kinds T) = Z.of_nat (length removed)).
    { rewrite <- len_length. unfold len. rewrite sums. apply over_ext. lia. }
    assert ((length removed <= m)%nat /\
      length added = (if changes then length removed else 0%nat) /\
            map fst added = repeat (points r) (length added)) as (few & one_each & same).
    { unfold who in acts. case changes in acts |- *; [|now destruct acts as [? ->]].
      destruct acts as [? same]. now rewrite <- (map_length fst added), same, repeat_length. }
    destruct (ballots_in_units added fit same) as (new & lengths & all_legal & leads).
    { intros deletes. rewrite deletes in one_each. now apply length_zero_iff_nil. }
    constructor. apply (Build_attack P many new seated); try assumption;
      change (units P) with T; change (asked P) with q; change (candidate_count T) with (size e).
    - reflexivity.
    - intros i Hi. rewrite (proj1 (kind_in_units i Hi)). apply bounds.
      rewrite kinds_are_lines, in_seq in Hi. lia.
    - rewrite number. simpl. lia.
    - rewrite number, len_length, lengths, one_each. simpl. now case changes.
    - apply (within_swing 0 0); left; lia.
    - intros i c d [_ H]%kind_in_units Hc Hd. apply within_swing; right; now apply H.
    - intros c Hc. split; [auto|]. apply Z.lt_succ_r, greatest_item. now apply in_everyone.
    - now rewrite number_eq, <- filled.
    - intros s u Hs Hu is_in is_out. specialize (leads s u Hs Hu is_in is_out). cbv beta in leads.
      assert (total s - total u <= step * (total_after T many new s - total_after T many new u)).
      { rewrite !totals_, !score_in_units by easy. unfold tally, total_after.
        rewrite <- !(sum_over_eq _ removed), !sums. fold r. rewrite !(lines_in_units many) by easy.
        lia. }
      specialize (ordered s u Hs Hu is_in is_out). pose proof step_positive.
      set (lead := total_after _ _ _ s - _) in *. clearbody lead.
      destruct (Z.ltb_spec (rank q s) (rank q u)); simpl; nia.
    - rewrite number_eq. now apply inj_le.
  Qed.
End Reduction.
