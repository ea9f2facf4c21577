(** Inequalities about a pair of candidates, for a leaf that leaves their seats open.

    If [above] ends seated and [below] does not, the edit has put [above] ahead. A row says what
    that takes. Adding rows up gives each candidate a need for ending seated, so a single leaf
    covers every choice of rivals. *)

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
| CoverRow (above below : candidate) (full : list nat) (price rest divisor : Z).

(** [always] holds with [extra] to spare for a seat of [row_above], less that for one of [row_below]. *)
Record pair_row := { row_above : candidate; row_below : candidate; always : inequality; extra : Z }.

Definition seat_of {P} (A : attack P) (c : candidate) : Z := when (is_seated A c) 1.

Definition row_holds {P} (A : attack P) (row : pair_row) : Prop :=
  (row_above row < candidate_count P)%nat /\ (row_below row < candidate_count P)%nat /\
  extra row * (seat_of A (row_above row) - seat_of A (row_below row)) <= slack A (always row).

(** The lead itself. Whoever is seated, it is no lower than the edits can make it. *)
Definition lead_row (P : problem) (above below : candidate) : pair_row :=
  let loss := reach P below above in
  {| row_above := above; row_below := below;
     always := of_totals [(above, 1); (below, -1)] (honest_total P above - honest_total P below - loss);
     extra := Z.max (shortfall P above below + loss) 0 |}.

Definition divide_up (n divisor : Z) : Z := - (- n / divisor).

(** Charge each edit a [price], and start from taking out all ballots of the [full] kinds. At least
    [rest] is then still to be gained, by taking out other ballots or by putting those back. No
    ballot need count for more than [rest]. Ballots are whole, so division may round up. *)
Definition cover_row (P : problem) (above below : candidate) (full : list nat) (price rest divisor : Z) :=
  spend (21 * Z.of_nat (kind_count P)) (fun _ =>
  let full_kinds := members (kind_count P) full in
  let start i := when (is_member full_kinds i) (copies P i) in
  let direction i := if is_member full_kinds i then -1 else 1 in
  let net i := pair_gain P above below i - price in
  if require (are_distinct (kind_count P) full) "a row names an unknown ballot, or one twice"
     && require ((0 <=? price) && (0 <? rest) && (0 <? divisor)) "a row's price, rest or divisor is too low"
     && require (rest <=? shortfall P above below - price * edit_limit P
                          - sum_over (fun i => start i * net i) (kinds P))
                "a row leaves less to cover than its rest"
  then
    let shares := tabulate (kind_count P) (fun i =>
      direction i * divide_up (Z.min (Z.max 0 (direction i * net i)) rest) divisor) in
    Some {| row_above := above; row_below := below; extra := divide_up rest divisor;
            always := of_kinds (fun i => get 0 shares i) (sum_over (fun i => start i * get 0 shares i) (kinds P)) |}
  else None).

Definition derive_row (P : problem) (listed : listed_row) : option pair_row :=
  let '(LeadRow above below | CoverRow above below _ _ _ _) := listed in
  if require ((above <? candidate_count P) && (below <? candidate_count P) && negb (above =? below))%nat
             "a row lists an unknown candidate, or one twice"
  then match listed with
       | LeadRow _ _ => Some (lead_row P above below)
       | CoverRow _ _ full price rest divisor => cover_row P above below full price rest divisor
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
  unfold lead_gained, seat_of, when in *. destruct (is_seated A above), (is_seated A below); lia.
Qed.

Lemma cover_row_holds {P} (A : attack P) above below full price rest divisor row :
  (above < candidate_count P)%nat -> (below < candidate_count P)%nat ->
  cover_row P above below full price rest divisor = Some row -> row_holds A row.
Proof.
  intros Ha Hb. unfold cover_row, spend, require. set (is_full := is_member (members _ _)).
  destruct (_ && _) eqn:checked; [intros [= <-]|easy].
  apply andb_prop in checked as [[_ signs]%andb_prop left_over%Z.leb_le].
  do 2 (split; [easy|]). cbn [row_above row_below always extra]. rewrite slack_of_kinds, <- over_sub.
  pose (many i := if is_full i then copies P i - taken A i else taken A i).
  pose (worth i := Z.max 0 ((if is_full i then -1 else 1) * (pair_gain P above below i - price))).
  rewrite (over_ext _ (fun i => many i * divide_up (Z.min (worth i) rest) divisor)).
  2: { rewrite (kinds_numbered P A). intros i Hi%in_seq. rewrite nth_map_seq by easy.
       unfold many, worth, when. destruct (is_full i); lia. }
  destruct (rounded_cover many worth rest divisor (kinds P)) as [nonneg covers]; [lia|lia| |].
  { intros i Hi%(taken_were_cast P A). unfold many, worth. destruct (is_full i); lia. }
  pose proof (divide_up_le rest divisor 0). unfold seat_of, when.
  destruct (is_seated A above) eqn:seated, (is_seated A below) eqn:unseated; try lia.
  rewrite Z.mul_1_r. apply divide_up_le; [lia|].
  enough (rest <= sum_over (fun i => many i * worth i) (kinds P)) by lia.
  rewrite <- (over_le (fun i => taken A i * pair_gain P above below i - price * taken A i
                                - when (is_full i) (copies P i) * (pair_gain P above below i - price))).
  - rewrite !over_sub, over_scale. pose proof (shortfall_is_gained A above below Ha Hb seated unseated).
    pose proof (gained_by_kind A above below Ha Hb).
    pose proof (Z.mul_le_mono_nonneg_l _ _ price ltac:(lia) (within_limit P A)). lia.
  - intros i Hi%(taken_were_cast P A). unfold many, worth, when. destruct (is_full i); nia.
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

Definition look_up_row (R : rivals) (entry : nat * Z) : option (Z * pair_row) :=
  match get None (pair_rows R) (fst entry) with
  | Some row => if require (0 <=? snd entry) "a row's weight is negative" then Some (snd entry, row) else None
  | None => refuse "a leaf uses a row that is not listed"
  end.

(** What the rows ask for each candidate's seat. *)
Definition extras (rows : list (Z * pair_row)) : weighted :=
  flat_map (fun '(w, row) => [(row_above row, w * extra row); (row_below row, - w * extra row)]) rows.

(** Those whom the pivots show to be [seated], or not. A pivot assumed both ways counts as seated. *)
Definition pinned (R : rivals) (C : edit_case) (seated : bool) (named : list candidate) : list candidate :=
  flat_map (beside R seated) (filter (fun pivot => eqb (assumed C true pivot) seated) named).

(** Let each open candidate take the cheaper side, as if the seats were not counted. Prices make
    up for that. Exactly k are seated, so a price on each seat is paid k times. At least [level]
    outsiders are, so a refund to each of them comes to at least [level] times. *)
Definition least_need (P : problem) (R : rivals) (C : edit_case) (t : rival_terms) rows : Z :=
  let x := candidate_count P in
  let asks := gather x (extras rows) in
  let pinned_in := members x (pinned R C true (pivots t)) in
  let pinned_out := members x (pinned R C false (pivots t)) in
  let least c :=
    let if_seated := sum (get [] asks c) + seat_price t - when (is_outsider P c) (level_price t) in
    match is_member pinned_in c || assumed C true c, is_member pinned_out c || assumed C false c with
    | true, false => if_seated
    | false, true => 0
    | false, false => Z.min if_seated 0
    | true, true => Z.max if_seated 0  (* no edit is in this case, so any number would do *)
    end in
  level_price t * Z.of_nat (level P) - seat_price t * Z.of_nat (committee_size P)
  + sum_over least (everyone P).

(** The leaf's rows added up, with the least that their seats need in any committee. *)
Definition rival_sum (P : problem) (R : rivals) (C : edit_case) (t : rival_terms) : option inequality :=
  spend (Z.of_nat (candidate_count P) * (6 + len (pivots t))) (fun _ =>
  match all_of (look_up_row R) (row_weights t) with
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

  Lemma rows_pay_their_extras rows :
    (forall used, In used rows -> exists entry, look_up_row R entry = Some used) ->
    (forall t, In t (extras rows) -> (fst t < candidate_count P)%nat) /\
    weigh (seat_of A) (extras rows) <= sum_over (fun '(w, row) => w * slack A (always row)) rows.
  Proof.
    induction rows as [|[w row] rows IH]; intros found; [easy|]. destruct IH; [auto with datatypes|].
    destruct (found _ (or_introl eq_refl)) as [entry looked_up]. unfold look_up_row, require in looked_up.
    destruct (get _ _ _) eqn:listed; [|easy]. destruct (Z.leb_spec 0 (snd entry)); [|easy].
    injection looked_up as <- ->. apply (rows_hold A R hold) in listed as (Ha & Hb & holds).
    split; [intros t [<-|[<-|]]; auto|]. simpl. rewrite !weigh_cons, over_cons. nia.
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
    least_need P R C t rows <= sum_over (fun c => weight_of (extras rows) c * seat_of A c) (everyone P).
  Proof.
    intros refund settled. unfold least_need.
    rewrite (over_le _ (fun c => weight_of (extras rows) c * seat_of A c + seat_price t * when (is_seated A c) 1
                                - level_price t * when (is_seated A c && is_outsider P c) 1)).
    - rewrite over_sub, over_add, !over_scale.
      pose proof (seats_filled P A) as filled. pose proof (level_reached P A). unfold number_of in *.
      rewrite filled. nia.
    - intros c Hc%in_everyone. rewrite !sum_gathered by easy. unfold seat_of.
      pose proof (pinned_sound true _ c settled Hc) as seated.
      pose proof (pinned_sound false _ c settled Hc) as unseated.
      destruct (_ || assumed C true c), (_ || assumed C false c), (is_seated A c), (is_outsider P c); simpl; lia.
  Qed.

  Theorem rival_sum_holds t I : rival_sum P R C t = Some I -> 0 <= slack A I.
  Proof.
    unfold rival_sum, spend, require. destruct (all_of _ _) as [rows|] eqn:found; [|easy].
    destruct (_ && _) eqn:checked; [intros [= <-]|easy].
    rewrite slack_add_up, slack_of_totals, over_map. change (weigh _ []) with 0.
    rewrite (over_ext _ (fun '(w, row) => w * slack A (always row))) by now intros [].
    destruct (rows_pay_their_extras rows (all_of_some _ _ _ found)) as [known paid].
    pose proof (least_need_sound t rows) as least. unfold everyone in least.
    rewrite sum_by_thing in least by easy. lia.
  Qed.
End Leaf.
