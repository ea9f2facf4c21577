(** The part of a leaf that is about candidates whose seats are open.

    Adding up rows (PairRows.v) gives each candidate a need for ending seated, so a single leaf
    covers every choice of rivals. Pivots settle the seats of those who are out of reach. *)

From Unseat Require Import Edits.Inequality Edits.Cases Edits.Later Edits.PairRows Edits.Seats.

(** * Pivots *)

Definition can_lead (P : problem) (above below : candidate) : bool :=
  let short := shortfall P above below in
  (short <=? most_swing P (edit_limit P)) && ((short <=? 0) || (short <=? reach P above below)).

(** Those whom a seated [pivot] cannot get ahead of, or who cannot pass an unseated one. *)
Definition on_its_side (P : problem) (seated : bool) (pivot : candidate) : list candidate :=
  spend (20 * Z.of_nat (candidate_count P)) (fun _ =>
    filter (fun c => negb (if seated then can_lead P pivot c else can_lead P c pivot))
        (everyone P)).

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
  {| pair_rows := table_of (map Some rows); beside_seated := sides true; beside_unseated :=
    sides false |}.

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

Record rival_terms :=
  { row_weights : weighted; pivots : list candidate; seat_price : Z; level_price : Z }.

Definition look_up_row (R : rivals) (entry : nat * Z) : option (Z * pair_row) :=
  match get None (pair_rows R) (fst entry) with
  | Some row => if require (0 <=? snd entry) "a row's weight is negative"
  then Some (snd entry, row) else None
  | None => refuse "a leaf uses a row that is not listed"
  end.

(** What the rows ask for each candidate's seat. *)
Definition extras (rows : list (Z * pair_row)) : weighted :=
  flat_map (fun '(w, row) => [(row_above row, w * extra row); (row_below row, - w * extra row)])
           rows.

(** Those whom the pivots show to be [seated], or not. A pivot assumed both ways is seated. *)
Definition pinned (R : rivals) (C : edit_case) (seated : bool) (named : list candidate) :
  list candidate :=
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
    match is_member pinned_in c || assumed C true c,
      is_member pinned_out c || assumed C false c with
    | true, false => if_seated
    | false, true => 0
    | false, false => Z.min if_seated 0
    | true, true => Z.max if_seated 0  (* no edit is in this case, so any number would do *)
    end in
  level_price t * Z.of_nat (level P) - seat_price t * Z.of_nat (committee_size P)
  + sum_over least (everyone P).

(** The leaf's rows added up, with the least that their seats need in any committee. *)
Definition rival_sum (P : problem) (R : rivals) (C : edit_case) (t : rival_terms) :
  option inequality :=
  let each_candidate := 1 + 5 * words (Z.abs (seat_price t) + level_price t) + len (pivots t) in
  spend (Z.of_nat (candidate_count P) * each_candidate) (fun _ =>
  match all_of (look_up_row R) (row_weights t) with
  | Some rows =>
      if require (0 <=? level_price t) "the level's price is negative"
         && require (are_distinct (candidate_count P) (pivots t))
                    "a leaf lists an unknown candidate, or one twice"
         && require (forallb (fun c => assumed C true c || assumed C false c) (pivots t))
                    "a pivot's seat is open"
      then let each_kind := sum_over (fun '(w, row) => words w * len (on_each_kind (always row))) in
           spend (Z.of_nat (kind_count P) * each_kind rows) (fun _ =>
             Some (add_up (map (fun '(w, row) => (w, always row)) rows)
                          (of_totals [] (least_need P R C t rows))))
      else None
  | None => None
  end).

Section Leaf.
  Context {P} (A : attack P) (R : rivals) (C : edit_case) (hold : rivals_hold A R)
      (case : lies_in A C).

  Lemma rows_pay_their_extras rows :
    (forall used, In used rows -> exists entry, look_up_row R entry = Some used) ->
    (forall t, In t (extras rows) -> (fst t < candidate_count P)%nat) /\
    weigh (seat_of A) (extras rows) <= sum_over (fun '(w, row) => w * slack A (always row)) rows.
  Proof.
    induction rows as [|[w row] rows IH]; intros found; [easy|].
    destruct IH; [auto with datatypes|].
    destruct (found _ (or_introl eq_refl)) as [entry looked_up].
    unfold look_up_row, require in looked_up.
    destruct (get _ _ _) eqn:listed; [|easy]. destruct (Z.leb_spec 0 (snd entry)); [|easy].
    injection looked_up as <- ->. apply (rows_hold A R hold) in listed as (Ha & Hb & holds).
    split; [intros t [<-|[<-|]]; auto|]. simpl. rewrite !weigh_cons, over_cons. nia.
  Qed.

  Lemma pinned_sound seated named c :
    forallb (fun c => assumed C true c || assumed C false c) named = true ->
    (c < candidate_count P)%nat ->
    is_member (members (candidate_count P) (pinned R C seated named)) c || assumed C seated c
    = true ->
    is_seated A c = seated.
  Proof.
    rewrite forallb_forall. intros settled Hc [H|H]%orb_prop; [|now apply (seats_hold A C case)].
    rewrite is_member_spec, among_In in H by easy.
    apply in_flat_map in H as (pivot & [Hp%settled side%eqb_prop]%filter_In & H).
    destruct (seats_hold A C case seated pivot) as [? <-]; [|now apply (sides_hold A R hold)].
    destruct seated; [easy|]. now rewrite side in Hp.
  Qed.

  Lemma least_need_sound t rows :
    0 <= level_price t -> forallb (fun c => assumed C true c || assumed C false c) (pivots t)
    = true ->
    least_need P R C t rows
    <= sum_over (fun c => weight_of (extras rows) c * seat_of A c) (everyone P).
  Proof.
    intros refund settled. unfold least_need.
    rewrite (over_le _ (fun c => weight_of (extras rows) c * seat_of A c + seat_price t * when
        (is_seated A c) 1
                                - level_price t * when (is_seated A c && is_outsider P c) 1)).
    - rewrite over_sub, over_add, !over_scale.
      pose proof (seats_filled P A) as filled. pose proof (level_reached P A).
      unfold number_of in *.
      rewrite filled. nia.
    - intros c Hc%in_everyone. rewrite !sum_gathered by easy. unfold seat_of.
      pose proof (pinned_sound true _ c settled Hc) as seated.
      pose proof (pinned_sound false _ c settled Hc) as unseated.
      destruct (_ || assumed C true c), (_ || assumed C false c), (is_seated A c),
        (is_outsider P c); simpl; lia.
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
