(** Inequalities about a pair of candidates, for a leaf that leaves the seat of one of them open.

    If [above] ends seated and [below] does not, the edit has put [above] ahead. A row says what
    that takes. Adding rows up gives each candidate a need for ending seated and one for ending
    unseated, so a single leaf covers every choice of rivals. *)

From Unseat Require Import Edits.Inequality Edits.Cases Edits.Greedy Edits.Later Edits.Seats.

(** * One candidate's lead over another *)

(** The most that editing one ballot of a kind adds to the lead of [above]. *)
Definition pair_gain (P : problem) (above below : candidate) (i : nat) : Z :=
  when (replaces P) (rung P 0) + gives P i below - gives P i above.

(** The most that all the edits add to it. *)
Definition reach (P : problem) (above below : candidate) : Z :=
  spend (3 * Z.of_nat (kind_count P)) (fun _ =>
    most_gain (kinds P) (pair_gain P above below) (copies P) (edit_limit P)).

(** What they must add to it. A lower tie rank needs a strictly higher total. *)
Definition shortfall (P : problem) (above below : candidate) : Z :=
  when (rank P above <? rank P below) 1 - (honest_total P above - honest_total P below).

Section Pair.
  Context {P} (A : attack P) (above below : candidate).
  Hypotheses (has_above : (above < candidate_count P)%nat) (has_below : (below < candidate_count P)%nat).

  Definition lead_gained : Z :=
    final A above - final A below - (honest_total P above - honest_total P below).

  Lemma gained_by_kind : lead_gained <= sum_over (fun i => taken A i * pair_gain P above below i) (kinds P).
  Proof.
    pose proof (replacements_bound A (fun b => at_place b (rung P) above - at_place b (rung P) below)
                                   (rung P 0)) as added.
    lapply added; clear added.
    - rewrite (over_ext (fun i => taken A i * pair_gain P above below i)
                        (fun i => when (replaces P) (rung P 0) * taken A i
                                  + taken A i * gives P i below - taken A i * gives P i above))
        by (intros; unfold pair_gain; lia).
      rewrite !over_sub, over_add, over_scale. unfold lead_gained, final, total_after. lia.
    - intros _ b fits. pose proof (at_place_between P b fits above has_above).
      pose proof (at_place_between P b fits below has_below).
      pose proof (has_a_place P b fits above has_above).
      pose proof (rungs_fall P b fits 0%nat (position b above)). lia.
  Qed.

  Lemma gained_within_reach : lead_gained <= reach P above below.
  Proof. rewrite gained_by_kind. apply most_gain_sound; [apply taken_were_cast|apply within_limit]. Qed.

  Lemma shortfall_is_gained :
    is_seated A above = true -> is_seated A below = false -> shortfall P above below <= lead_gained.
  Proof.
    intros seated unseated. pose proof (seated_lead P A above below has_above has_below seated unseated).
    unfold shortfall, lead_gained, final. lia.
  Qed.
End Pair.

(** * Rows *)

(** A row as the certificate lists it. *)
Inductive listed_row :=
| LeadRow (above below : candidate)
| CoverRow (above below : candidate) (full : list nat) (divisor : Z).

(** [always] holds after any edit, and with [extra] to spare if only [row_above] ends seated. *)
Record pair_row := { row_above : candidate; row_below : candidate; always : inequality; extra : Z }.

Definition row_holds {P} (A : attack P) (row : pair_row) : Prop :=
  (row_above row < candidate_count P)%nat /\ (row_below row < candidate_count P)%nat /\
  when (is_seated A (row_above row) && negb (is_seated A (row_below row))) (extra row)
  <= slack A (always row).

(** The lead itself. Without the condition, it is as low as the edits can make it. *)
Definition lead_row (P : problem) (above below : candidate) : pair_row :=
  let loss := reach P below above in
  {| row_above := above; row_below := below;
     always := of_totals [(above, 1); (below, -1)] (honest_total P above - honest_total P below - loss);
     extra := Z.max (shortfall P above below + loss) 0 |}.

Definition divide_up (n divisor : Z) : Z := - (- n / divisor).

(** Let the [full] kinds do all that they can. The other kinds that help must do the rest, and no
    ballot need count for more than that rest. Ballots are whole, so division may round up. *)
Definition cover_row (P : problem) (above below : candidate) (full : list nat) (divisor : Z) :=
  spend (21 * Z.of_nat (kind_count P)) (fun _ =>
  let used_up := members (kind_count P) full in
  let helps i := Z.max 0 (pair_gain P above below i) in
  let done i := when (is_member used_up i) (helps i * Z.min (copies P i) (edit_limit P)) in
  let rest := shortfall P above below - sum_over done (kinds P) in
  if require (are_distinct (kind_count P) full) "a row names an unknown ballot, or one twice"
     && require (0 <? divisor) "a row's divisor is not positive"
     && require (0 <? rest) "a row leaves nothing to cover"
  then
    let shares := tabulate (kind_count P) (fun i =>
      divide_up (Z.min (when (negb (is_member used_up i)) (helps i)) rest) divisor) in
    Some {| row_above := above; row_below := below; always := of_kinds (get 0 shares) 0;
            extra := divide_up rest divisor |}
  else None).

Definition derive_row (P : problem) (listed : listed_row) : option pair_row :=
  let '(LeadRow above below | CoverRow above below _ _) := listed in
  if require ((above <? candidate_count P) && (below <? candidate_count P) && negb (above =? below))%nat
             "a row lists an unknown candidate, or one twice"
  then match listed with
       | LeadRow _ _ => Some (lead_row P above below)
       | CoverRow _ _ full divisor => cover_row P above below full divisor
       end
  else None.

Lemma divide_up_le n divisor q : 0 < divisor -> divide_up n divisor <= q <-> n <= divisor * q.
Proof.
  intros positive. unfold divide_up.
  pose proof (Z.mul_div_le (- n) divisor positive). pose proof (Z.mul_succ_div_gt (- n) divisor positive). nia.
Qed.

(** Whole numbers of items whose sizes add up to [rest] still do so when each size is capped at
    [rest] and rounded up to a multiple of the divisor. *)
Lemma rounded_cover {I} (many worth : I -> Z) rest divisor l :
  0 < rest -> 0 < divisor -> (forall i, In i l -> 0 <= many i /\ 0 <= worth i) ->
  let rounded := sum_over (fun i => many i * divide_up (Z.min (worth i) rest) divisor) l in
  0 <= rounded /\ Z.min rest (sum_over (fun i => many i * worth i) l) <= divisor * rounded.
Proof.
  intros ? positive. simpl. induction l as [|i l IH]; intros nonneg; [rewrite !over_nil; lia|].
  rewrite !over_cons. destruct IH; [auto with datatypes|]. destruct (nonneg i); [now left|].
  pose proof (proj1 (divide_up_le (Z.min (worth i) rest) divisor _ positive) (Z.le_refl _)).
  set (share := divide_up _ _) in *. assert (0 <= share) by nia.
  assert (0 <= many i * share) by nia.
  assert (Z.min rest (many i * worth i) <= many i * Z.min (worth i) rest)
    by (destruct (Z.min_spec (worth i) rest) as [[? ->]|[? ->]]; [lia|destruct (Z.eq_dec (many i) 0); nia]).
  assert (many i * Z.min (worth i) rest <= many i * (divisor * share)) by now apply Z.mul_le_mono_nonneg_l.
  assert (0 <= divisor * (many i * share)) by now apply Z.mul_nonneg_nonneg; lia.
  assert (0 <= divisor * sum_over (fun i => many i * divide_up (Z.min (worth i) rest) divisor) l)
    by now apply Z.mul_nonneg_nonneg; lia.
  lia.
Qed.

Lemma lead_row_holds {P} (A : attack P) above below :
  (above < candidate_count P)%nat -> (below < candidate_count P)%nat -> row_holds A (lead_row P above below).
Proof.
  intros Ha Hb. do 2 (split; [easy|]). unfold lead_row. cbn [row_above row_below always extra].
  rewrite slack_of_totals, !weigh_cons. change (weigh _ []) with 0.
  pose proof (gained_within_reach A below above Hb Ha). pose proof (shortfall_is_gained A above below Ha Hb).
  unfold lead_gained, when in *. destruct (_ && _) eqn:?; lia.
Qed.

Lemma cover_row_holds {P} (A : attack P) above below full divisor row :
  (above < candidate_count P)%nat -> (below < candidate_count P)%nat ->
  cover_row P above below full divisor = Some row -> row_holds A row.
Proof.
  intros Ha Hb. unfold cover_row, spend, require. set (rest := _ - sum_over _ _).
  set (used_up := members _ _) in *. destruct (_ && _) eqn:checked; [intros [= <-]|easy].
  do 2 (split; [easy|]). cbn [row_above row_below always extra]. rewrite slack_of_kinds.
  pose (worth i := when (negb (is_member used_up i)) (Z.max 0 (pair_gain P above below i))).
  rewrite (over_ext _ (fun i => taken A i * divide_up (Z.min (worth i) rest) divisor)).
  2: { rewrite (kinds_numbered P A). intros i Hi%in_seq. now rewrite get_tabulate. }
  destruct (rounded_cover (taken A) worth rest divisor (kinds P)) as [nonneg covers]; [lia|lia| |].
  { intros i Hi%(taken_were_cast P A). unfold worth. destruct (is_member _ _); simpl; lia. }
  destruct (is_seated A above && _) eqn:passes; simpl; [|lia]. apply divide_up_le; [lia|].
  enough (rest <= sum_over (fun i => taken A i * worth i) (kinds P)) by lia.
  apply Z.le_sub_le_add_l. rewrite (shortfall_is_gained A), gained_by_kind, <- over_add by lia.
  apply over_le. intros i Hi. pose proof (taken_were_cast P A i Hi).
  assert (taken A i <= Z.min (copies P i) (edit_limit P)).
  { apply Z.min_glb; [easy|]. rewrite <- (within_limit P A). apply over_item; [easy|apply taken_were_cast]. }
  unfold worth. destruct (is_member _ _); simpl; nia.
Qed.

Theorem derive_row_holds {P} (A : attack P) listed row : derive_row P listed = Some row -> row_holds A row.
Proof.
  unfold derive_row, require. destruct listed; (destruct (_ && _) eqn:?; [|easy]).
  - intros [= <-]. apply lead_row_holds; lia.
  - apply cover_row_holds; lia.
Qed.

(** * Pivots *)

Definition can_lead (P : problem) (above below : candidate) : bool :=
  let short := shortfall P above below in
  (short <=? most_swing P (edit_limit P)) && ((short <=? 0) || (short <=? reach P above below)).

(** Those whom a seated [pivot] cannot get ahead of, or who cannot pass an unseated one. *)
Definition on_its_side (P : problem) (seated : bool) (pivot : candidate) : list candidate :=
  spend (20 * Z.of_nat (candidate_count P)) (fun _ =>
    filter (fun c => negb (if seated then can_lead P pivot c else can_lead P c pivot)) (everyone P)).

Lemma on_its_side_sound {P} (A : attack P) pivot c : (pivot < candidate_count P)%nat ->
  In c (on_its_side P (is_seated A pivot) pivot) -> is_seated A c = is_seated A pivot.
Proof.
  assert (leads : forall s u, (s < candidate_count P)%nat -> (u < candidate_count P)%nat ->
    is_seated A s = true -> is_seated A u = false -> can_lead P s u = true).
  { intros s u Hs Hu seated unseated. pose proof (shortfall_is_gained A s u Hs Hu seated unseated).
    pose proof (gained_within_reach A s u Hs Hu).
    pose proof (lead_moves_from_the_start A _ s u Hs Hu (within_limit P A)).
    unfold can_lead, lead_gained in *. lia. }
  intros Hp [Hc%in_everyone stuck]%filter_In.
  destruct (is_seated A pivot) eqn:?, (is_seated A c) eqn:?; try easy; now rewrite leads in stuck.
Qed.

(** * What is worked out once for a refutation *)

Record rivals := {
  pair_rows : table (option pair_row);
  beside_seated : table (later (list candidate));
  beside_unseated : table (later (list candidate))
}.

Definition beside (R : rivals) (seated : bool) (pivot : candidate) : list candidate :=
  force (get (Later []) (if seated then beside_seated R else beside_unseated R) pivot).

Definition prepare_rivals (P : problem) (rows : list pair_row) : rivals :=
  let sides seated :=
    tabulate (candidate_count P) (fun pivot => put_off (fun _ => on_its_side P seated pivot)) in
  {| pair_rows := table_of (map Some rows); beside_seated := sides true; beside_unseated := sides false |}.

Record rivals_hold {P} (A : attack P) (R : rivals) : Prop := {
  rows_hold : forall i row, get None (pair_rows R) i = Some row -> row_holds A row;
  sides_hold : forall pivot c, (pivot < candidate_count P)%nat ->
    In c (beside R (is_seated A pivot) pivot) -> is_seated A c = is_seated A pivot
}.

Theorem prepare_rivals_sound {P} (A : attack P) rows :
  (forall row, In row rows -> row_holds A row) -> rivals_hold A (prepare_rivals P rows).
Proof.
  intros hold. split.
  - intros i row. simpl. destruct (nth_in_or_default i (map Some rows) None) as [H| ->]; [|easy].
    apply in_map_iff in H as (? & <- & ?). intros [= <-]. auto.
  - intros pivot c Hp H. apply on_its_side_sound; [easy|]. revert H. unfold beside, prepare_rivals.
    destruct (is_seated A pivot); cbn [beside_seated beside_unseated]; now rewrite get_tabulate.
Qed.

(** * A leaf's use of them *)

Record rival_terms := { row_weights : weighted; pivots : list candidate; seat_price : Z; level_price : Z }.

Definition look_up_row (R : rivals) (C : edit_case) (entry : nat * Z) : option (Z * pair_row) :=
  match get None (pair_rows R) (fst entry) with
  | Some row =>
      if require (0 <=? snd entry) "a row's weight is negative"
         && require (assumed C true (row_above row) || assumed C false (row_below row))
                    "a leaf uses a row in which neither seat is assumed"
      then Some (snd entry, row) else None
  | None => refuse "a leaf uses a row that is not listed"
  end.

(** What the rows ask of each candidate who ends [seated], or does not. *)
Definition extras (C : edit_case) (seated : bool) (rows : list (Z * pair_row)) : weighted :=
  map (fun '(w, row) => (if seated then row_above row else row_below row, w * extra row))
      (filter (fun '(_, row) => xorb seated (assumed C true (row_above row))) rows).

(** Those whom the pivots show to be [seated], or not. A pivot assumed both ways counts as seated. *)
Definition pinned (R : rivals) (C : edit_case) (seated : bool) (named : list candidate) : list candidate :=
  flat_map (beside R seated) (filter (fun pivot => eqb (assumed C true pivot) seated) named).

(** Let each open candidate take the cheaper side, as if the seats were not counted. Prices make
    up for that. Exactly k are seated, so a price on each seat is paid k times. At least [level]
    outsiders are, so a refund to each of them comes to at least [level] times. *)
Definition least_need (P : problem) (R : rivals) (C : edit_case) (t : rival_terms) rows : Z :=
  let x := candidate_count P in
  let if_seated := gather x (extras C true rows) in
  let if_unseated := gather x (extras C false rows) in
  let pinned_in := members x (pinned R C true (pivots t)) in
  let pinned_out := members x (pinned R C false (pivots t)) in
  let least c :=
    let seated := sum (get [] if_seated c) + seat_price t - when (is_outsider P c) (level_price t) in
    let unseated := sum (get [] if_unseated c) in
    if is_member pinned_in c || assumed C true c then seated
    else if is_member pinned_out c || assumed C false c then unseated
    else Z.min seated unseated in
  level_price t * Z.of_nat (level P) - seat_price t * Z.of_nat (committee_size P)
  + sum_over least (everyone P).

(** The leaf's rows added up, with the least that their conditions need in any committee. *)
Definition rival_sum (P : problem) (R : rivals) (C : edit_case) (t : rival_terms) : option inequality :=
  spend (Z.of_nat (candidate_count P) * (6 + len (pivots t))) (fun _ =>
  match all_of (look_up_row R C) (row_weights t) with
  | Some rows =>
      if require (0 <=? level_price t) "the level's price is negative"
         && require (are_distinct (candidate_count P) (pivots t))
                    "a leaf lists an unknown candidate, or one twice"
         && require (forallb (fun c => assumed C true c || assumed C false c) (pivots t))
                    "a pivot's seat is open"
      then Some (add_up (map (fun '(w, row) => (w, always row)) rows) (of_totals [] (least_need P R C t rows)))
      else None
  | None => None
  end).

Section Leaf.
  Context {P} (A : attack P) (R : rivals) (C : edit_case) (hold : rivals_hold A R) (case : lies_in A C).

  Definition extras_due (rows : list (Z * pair_row)) (c : candidate) : Z :=
    weight_of (extras C (is_seated A c) rows) c.

  Lemma rows_pay_their_extras rows :
    (forall used, In used rows -> exists entry, look_up_row R C entry = Some used) ->
    sum_over (extras_due rows) (everyone P) <= sum_over (fun '(w, row) => w * slack A (always row)) rows.
  Proof.
    intros found. unfold extras_due, weight_of, weigh, extras.
    erewrite over_ext by (intros; now rewrite over_map, over_filter).
    rewrite over_swap. apply over_le. intros [w row] [entry H]%found. unfold look_up_row, require in H.
    destruct (get _ _ _) eqn:listed; [|easy]. destruct (_ && _) eqn:checked; [|easy].
    injection H as <- ->. apply (rows_hold A R hold) in listed as (Ha & Hb & holds).
    pose proof (seats_hold A C case true (row_above row)) as above_in.
    pose proof (seats_hold A C case false (row_below row)) as below_out.
    set (passes := is_seated A _ && _) in holds.
    rewrite (over_ext _ (fun c =>
      when (c =? if assumed C true (row_above row) then row_below row else row_above row)%nat
           (snd entry * when passes (extra row)))), over_single.
    - nia.
    - apply seq_NoDup.
    - apply in_everyone. now destruct (assumed C true (row_above row)).
    - intros c _. unfold passes. rewrite (Nat.eqb_sym c).
      destruct (assumed C true (row_above row)).
      + destruct above_in as [_ ->]; [easy|]. destruct (Nat.eqb_spec (row_below row) c) as [->|other].
        * destruct (is_seated A c); rewrite ?Nat.eqb_refl; simpl; lia.
        * apply Nat.eqb_neq in other. destruct (is_seated A c); rewrite ?other; simpl; lia.
      + destruct below_out as [_ ->]; [lia|]. destruct (Nat.eqb_spec (row_above row) c) as [->|other].
        * destruct (is_seated A c); rewrite ?Nat.eqb_refl; simpl; lia.
        * apply Nat.eqb_neq in other. destruct (is_seated A c); rewrite ?other; simpl; lia.
  Qed.

  Lemma pinned_sound seated named c :
    forallb (fun c => assumed C true c || assumed C false c) named = true -> (c < candidate_count P)%nat ->
    is_member (members (candidate_count P) (pinned R C seated named)) c || assumed C seated c = true ->
    is_seated A c = seated.
  Proof.
    rewrite forallb_forall. intros settled Hc [H|H]%orb_prop; [|now apply (seats_hold A C case)].
    rewrite is_member_spec, among_In in H by easy.
    apply in_flat_map in H as (pivot & [Hp%settled side%eqb_prop]%filter_In & H).
    destruct (seats_hold A C case seated pivot) as [? <-]; [|now apply (sides_hold A R hold)].
    destruct seated; [easy|]. now rewrite side in Hp.
  Qed.

  Lemma least_need_sound t rows :
    0 <= level_price t -> forallb (fun c => assumed C true c || assumed C false c) (pivots t) = true ->
    least_need P R C t rows <= sum_over (extras_due rows) (everyone P).
  Proof.
    intros refund settled. unfold least_need.
    rewrite (over_le _ (fun c => extras_due rows c + seat_price t * when (is_seated A c) 1
                                - level_price t * when (is_seated A c && is_outsider P c) 1)).
    - rewrite over_sub, over_add, !over_scale.
      pose proof (seats_filled P A) as filled. pose proof (level_reached P A). unfold number_of in *.
      rewrite filled. nia.
    - intros c Hc%in_everyone. rewrite !sum_gathered by easy. unfold extras_due.
      pose proof (pinned_sound true _ c settled Hc) as seated.
      pose proof (pinned_sound false _ c settled Hc) as unseated.
      destruct (_ || assumed C true c); [rewrite seated by easy|destruct (_ || assumed C false c);
        [rewrite unseated by easy|destruct (is_seated A c)]]; destruct (is_outsider P c); simpl; lia.
  Qed.

  Theorem rival_sum_holds t I : rival_sum P R C t = Some I -> 0 <= slack A I.
  Proof.
    unfold rival_sum, spend, require. destruct (all_of _ _) as [rows|] eqn:found; [|easy].
    destruct (_ && _) eqn:checked; [intros [= <-]|easy].
    rewrite slack_add_up, slack_of_totals, over_map. change (weigh _ []) with 0.
    rewrite (over_ext _ (fun '(w, row) => w * slack A (always row))) by now intros [].
    pose proof (rows_pay_their_extras rows (all_of_some _ _ _ found)).
    pose proof (least_need_sound t rows). lia.
  Qed.
End Leaf.
