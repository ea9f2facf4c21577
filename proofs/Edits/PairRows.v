(** The rows that a refutation lists: inequalities about a pair of candidates.

    If [above] ends seated and [below] does not, the edit has put [above] ahead. A row says what
    that takes, in a form that also holds if the two end otherwise. *)

From Unseat Require Import Edits.Inequality Edits.Greedy.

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
  Hypotheses (has_above : (above < candidate_count P)%nat)
      (has_below : (below < candidate_count P)%nat).

  Definition lead_gained : Z :=
    final A above - final A below - (honest_total P above - honest_total P below).

  Lemma gained_by_kind : lead_gained
  <= sum_over (fun i => taken A i * pair_gain P above below i) (kinds P).
  Proof.
    pose proof (replacements_bound A
        (fun b => at_place b (rung P) above - at_place b (rung P) below)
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
  Proof.
    rewrite gained_by_kind. apply most_gain_sound; [apply taken_were_cast|apply within_limit].
  Qed.

  Lemma shortfall_is_gained :
    is_seated A above = true -> is_seated A below = false -> shortfall P above below <= lead_gained.
  Proof.
    intros seated unseated.
    pose proof (seated_lead P A above below has_above has_below seated unseated).
    unfold shortfall, lead_gained, final. lia.
  Qed.
End Pair.

(** * Rows *)

(** A row as the certificate lists it. *)
Inductive listed_row :=
| LeadRow (above below : candidate)
| CoverRow (above below : candidate) (full : list nat) (price rest divisor : Z).

(** [always] holds with [extra] more need if [row_above] is seated, and less if [row_below] is. *)
Record pair_row := { row_above : candidate; row_below : candidate; always : inequality; extra : Z }.

Definition seat_of {P} (A : attack P) (c : candidate) : Z := when (is_seated A c) 1.

Definition row_holds {P} (A : attack P) (row : pair_row) : Prop :=
  (row_above row < candidate_count P)%nat /\ (row_below row < candidate_count P)%nat /\
  extra row * (seat_of A (row_above row) - seat_of A (row_below row)) <= slack A (always row).

(** The lead itself. Whoever is seated, it is no lower than the edits can make it. *)
Definition lead_row (P : problem) (above below : candidate) : pair_row :=
  let loss := reach P below above in
  {| row_above := above; row_below := below;
     always := of_totals [(above, 1); (below, -1)]
         (honest_total P above - honest_total P below - loss);
     extra := Z.max (shortfall P above below + loss) 0 |}.

Definition divide_up (n divisor : Z) : Z := - (- n / divisor).

(** Charge each edit a [price], and start from taking out all ballots of the [full] kinds. At least
    [rest] is then still to be gained, by taking out other ballots or by putting those back. No
    ballot need count for more than [rest]. Ballots are whole, so division may round up. *)
Definition cover_row (P : problem) (above below : candidate) (full : list nat)
    (price rest divisor : Z) :=
  spend (21 * Z.of_nat (kind_count P) * words (Z.max price (Z.max rest divisor))) (fun _ =>
  let full_kinds := members (kind_count P) full in
  let start i := when (is_member full_kinds i) (copies P i) in
  let direction i := if is_member full_kinds i then -1 else 1 in
  let net i := pair_gain P above below i - price in
  if require (are_distinct (kind_count P) full) "a row names an unknown ballot, or one twice"
     && require ((0 <=? price) && (0 <? rest) && (0 <? divisor))
         "a row's price, rest or divisor is too low"
     && require (rest <=? shortfall P above below - price * edit_limit P
                          - sum_over (fun i => start i * net i) (kinds P))
                "a row leaves less to cover than its rest"
  then
    let shares := tabulate (kind_count P) (fun i =>
      direction i * divide_up (Z.min (Z.max 0 (direction i * net i)) rest) divisor) in
    Some {| row_above := above; row_below := below; extra := divide_up rest divisor;
            always := of_kinds (fun i => get 0 shares i)
                (sum_over (fun i => start i * get 0 shares i) (kinds P)) |}
  else None).

Definition derive_row (P : problem) (listed : listed_row) : option pair_row :=
  let '(LeadRow above below | CoverRow above below _ _ _ _) := listed in
  if require ((above <? candidate_count P) && (below <? candidate_count P)
              && negb (above =? below))%nat
             "a row lists an unknown candidate, or one twice"
  then match listed with
       | LeadRow _ _ => Some (lead_row P above below)
       | CoverRow _ _ full price rest divisor => cover_row P above below full price rest divisor
       end
  else None.

Lemma divide_up_le n divisor q : 0 < divisor -> divide_up n divisor <= q <-> n <= divisor * q.
Proof.
  intros positive. unfold divide_up.
  pose proof (Z.mul_div_le (- n) divisor positive).
  pose proof (Z.mul_succ_div_gt (- n) divisor positive). nia.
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
    by (destruct (Z.min_spec (worth i) rest) as [[? ->]|[? ->]];
      [lia|destruct (Z.eq_dec (many i) 0); nia]).
  assert (many i * Z.min (worth i) rest <= many i * (divisor * share))
    by now apply Z.mul_le_mono_nonneg_l.
  assert (0 <= divisor * (many i * share)) by now apply Z.mul_nonneg_nonneg; lia.
  assert (0 <= divisor * sum_over (fun i => many i * divide_up (Z.min (worth i) rest) divisor) l)
    by now apply Z.mul_nonneg_nonneg; lia.
  lia.
Qed.

Lemma lead_row_holds {P} (A : attack P) above below :
  (above < candidate_count P)%nat -> (below < candidate_count P)%nat ->
  row_holds A (lead_row P above below).
Proof.
  intros Ha Hb. do 2 (split; [easy|]). unfold lead_row. cbn [row_above row_below always extra].
  rewrite slack_of_totals, !weigh_cons. change (weigh _ []) with 0.
  pose proof (gained_within_reach A below above Hb Ha).
  pose proof (shortfall_is_gained A above below Ha Hb).
  unfold lead_gained, seat_of, when in *. destruct (is_seated A above), (is_seated A below); lia.
Qed.

Lemma cover_row_holds {P} (A : attack P) above below full price rest divisor row :
  (above < candidate_count P)%nat -> (below < candidate_count P)%nat ->
  cover_row P above below full price rest divisor = Some row -> row_holds A row.
Proof.
  intros Ha Hb. unfold cover_row, spend, require. set (is_full := is_member (members _ _)).
  destruct (_ && _) eqn:checked; [intros [= <-]|easy].
  apply andb_prop in checked as [[_ signs]%andb_prop left_over%Z.leb_le].
  do 2 (split; [easy|]). cbn [row_above row_below always extra].
  rewrite slack_of_kinds, <- over_sub.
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
                                - when (is_full i) (copies P i) *
                                      (pair_gain P above below i - price))).
  - rewrite !over_sub, over_scale.
    pose proof (shortfall_is_gained A above below Ha Hb seated unseated).
    pose proof (gained_by_kind A above below Ha Hb).
    pose proof (Z.mul_le_mono_nonneg_l _ _ price ltac:(lia) (within_limit P A)). lia.
  - intros i Hi%(taken_were_cast P A). unfold many, worth, when. destruct (is_full i); nia.
Qed.

Theorem derive_row_holds {P} (A : attack P) listed row :
  derive_row P listed = Some row -> row_holds A row.
Proof.
  unfold derive_row, require. destruct listed; (destruct (_ && _) eqn:?; [|easy]).
  - intros [= <-]. apply lead_row_holds; lia.
  - apply cover_row_holds; lia.
Qed.
