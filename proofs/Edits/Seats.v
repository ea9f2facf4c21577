(** Closing a case by counting seats: the leaves [miscount] and [recount]. *)

From Unseat Require Import Edits.Inequality Edits.Cases Edits.Greedy.

(** [known seated c] says that [c] is known to end seated, or unseated. *)
Definition knowledge := bool -> candidate -> bool.

Definition is_true_of {P} (A : attack P) (known : knowledge) : Prop :=
  forall seated c, (c < candidate_count P)%nat -> known seated c = true -> is_seated A c = seated.

(** * Who is too far from the last seat to cross it *)

(** The most that so many edits add to any lead. A change both removes a ballot and casts one. *)
Definition most_swing (P : problem) (edits : Z) : Z := swing P * (edits + when (replaces P) edits).

Record certainty := { keys : table Z; safe_above : Z; lost_below : Z }.

(** Whoever cannot catch any of the k highest keys stays unseated, and the reverse. *)
Definition certain (sure : certainty) : knowledge := fun seated c =>
  if seated then safe_above sure <? get 0 (keys sure) c else get 0 (keys sure) c <? lost_below sure.

(** The search for the k-th key and the next is not proven, so its results are counted. *)
Definition find_certain (P : problem) (total : candidate -> Z) (edits : Z) : option certainty :=
  let k := Z.of_nat (committee_size P) in
  let all_keys := tabulate (candidate_count P) (fun c => key_at P (total c) c) in
  let listed := map (fun c => (get 0 all_keys c, 1)) (everyone P) in
  let last_in := nth_highest listed k in
  let first_out := nth_highest listed (k + 1) in
  let reach := key_unit P * most_swing P edits in
  if (k <=? number_of (fun c => last_in <=? get 0 all_keys c) (everyone P))
     && (number_of (fun c => first_out <? get 0 all_keys c) (everyone P) <=? k)
  then Some {| keys := all_keys; safe_above := first_out + reach; lost_below := last_in - reach |}
  else None.

Lemma find_certain_sound {P} (A : attack P) total edits sure :
  (forall a b, (a < candidate_count P)%nat -> (b < candidate_count P)%nat ->
     final A a - final A b <= total a - total b + most_swing P edits) ->
  find_certain P total edits = Some sure -> is_true_of A (certain sure).
Proof.
  intros moves. unfold find_certain. set (all_keys := tabulate _ _).
  set (last_in := nth_highest _ _). set (first_out := nth_highest _ _). clearbody last_in first_out.
  destruct (_ && _) eqn:counted; [intros [= <-]|easy].
  assert (lead : forall s u, (s < candidate_count P)%nat -> (u < candidate_count P)%nat ->
    is_seated A s = true -> is_seated A u = false ->
    get 0 all_keys u <= get 0 all_keys s + key_unit P * most_swing P edits).
  { intros s u Hs Hu seated unseated. pose proof (seated_keys_lead A s u Hs Hu seated unseated).
    pose proof (ranks_within_unit P A s Hs). specialize (moves s u Hs Hu).
    unfold all_keys. rewrite !get_tabulate by easy. unfold final_key, key_at in *. nia. }
  clearbody all_keys. rewrite <- (seats_filled P A) in counted.
  apply andb_prop in counted as [high%Z.leb_le low%Z.leb_le].
  intros [] c Hc far; simpl in far; destruct (is_seated A c) eqn:status; try easy; exfalso.
  - pose proof (lead_c := fun s Hs seated => lead s c Hs Hc seated status).
    revert low. apply Z.lt_nge, (number_lt _ _ _ c); [|now apply in_everyone|easy|].
    + intros s Hs%in_everyone seated. specialize (lead_c s Hs seated). lia.
    + pose proof (ranks_within_unit P A c Hc). specialize (moves c c Hc Hc). nia.
  - revert high. apply Z.lt_nge, (number_lt _ _ _ c); [|now apply in_everyone| |easy].
    + intros u Hu%in_everyone ?. specialize (lead c u Hc Hu status). destruct (is_seated A u); lia.
    + pose proof (ranks_within_unit P A c Hc). specialize (moves c c Hc Hc). nia.
Qed.

(** * Counting the seats that are known *)

(** Four things that must not run out: seats, places outside the committee, and of each of these,
    the ones that the level lets winners keep and outsiders stay in. *)
Inductive supply := Seats | Others | WinnersSeats | OutsidersOut.

Definition uses (P : problem) (s : supply) (seated : bool) (c : candidate) : bool :=
  match s with
  | Seats => seated
  | Others => negb seated
  | WinnersSeats => seated && negb (is_outsider P c)
  | OutsidersOut => negb seated && is_outsider P c
  end.

Definition stock (P : problem) (s : supply) : Z :=
  match s with
  | Seats => Z.of_nat (committee_size P)
  | Others => Z.of_nat (candidate_count P) - Z.of_nat (committee_size P)
  | WinnersSeats => Z.of_nat (committee_size P) - Z.of_nat (level P)
  | OutsidersOut => number_of (is_outsider P) (everyone P) - Z.of_nat (level P)
  end.

Definition used (P : problem) (known : knowledge) (s : supply) : Z :=
  number_of (fun c => uses P s true c && known true c || uses P s false c && known false c)
      (everyone P).

(** What is left of each supply, or [None] if someone is known to be both seated and unseated. *)
Definition census := option (list (supply * Z)).

Definition take_census (P : problem) (known : knowledge) : census :=
  if existsb (fun c => known true c && known false c) (everyone P) then None
  else Some (map (fun s => (s, stock P s - used P known s))
      [Seats; Others; WinnersSeats; OutsidersOut]).

(** Bring a census up to date when one more seat is assumed. *)
Definition learn (P : problem) (known : knowledge) (old : census) (seated : bool) (c : candidate) :
  census :=
  if known (negb seated) c then None
  else if known seated c then old
  else option_map (map (fun '(s, spare) => (s, spare - when (uses P s seated c) 1))) old.

Definition misfits (left_over : census) : bool :=
  match left_over with None => true | Some spares => existsb (fun t => snd t <? 0) spares end.

Definition is_census (P : problem) (known : knowledge) (left_over : census) : Prop :=
  exists spares, left_over = Some spares /\
    forall s spare, In (s, spare) spares -> stock P s - used P known s <= spare.

Lemma stock_suffices {P} (A : attack P) known s : is_true_of A known -> used P known s <= stock P s.
Proof.
  intros right. transitivity (number_of (fun c => uses P s (is_seated A c) c) (everyone P)).
  { apply number_le. intros c Hc%in_everyone [[? H]%andb_prop|[? H]%andb_prop]%orb_prop;
      now rewrite (right _ c Hc H). }
  pose proof (seats_filled P A) as filled. pose proof (level_reached P A) as reached.
  destruct s; simpl.
  - now rewrite <- filled.
  - rewrite number_negb, filled. unfold everyone. now rewrite len_seq.
  - rewrite <- filled. apply Z.le_add_le_sub_l.
    rewrite reached. unfold number_of. rewrite <- over_add. apply over_le. intros c _.
    now destruct (is_seated A c), (is_outsider P c).
  - apply Z.le_add_le_sub_l.
    rewrite reached. unfold number_of. rewrite <- over_add. apply over_le. intros c _.
    now destruct (is_seated A c), (is_outsider P c).
Qed.

Lemma take_census_sound {P} (A : attack P) known :
  is_true_of A known -> is_census P known (take_census P known).
Proof.
  intros right. unfold take_census. destruct (existsb _ _) eqn:clash.
  - apply existsb_exists in clash as (c & Hc%in_everyone & [H1%right H2%right]%andb_prop);
      congruence.
  - eexists. split; [reflexivity|]. now intros s spare (? & [= <- <-] & _)%in_map_iff.
Qed.

Lemma census_fits {P} (A : attack P) known left_over :
  is_true_of A known -> is_census P known left_over -> misfits left_over = false.
Proof.
  intros right (spares & -> & enough). apply not_true_is_false.
  intros ([s spare] & H%enough & short)%existsb_exists.
  pose proof (stock_suffices A known s right). simpl in short. lia.
Qed.

Lemma is_census_grows P (known more : knowledge) left_over :
  (forall seated c, known seated c = true -> more seated c = true) ->
  is_census P known left_over -> is_census P more left_over.
Proof.
  intros grows (spares & -> & enough). exists spares. split; [easy|]. intros s spare H%enough.
  enough (used P known s <= used P more s) by lia.
  apply number_le. intros c _. pose proof (grows true c). pose proof (grows false c). lia.
Qed.

Lemma learn_sound {P} (A : attack P) (known more : knowledge) old c :
  is_true_of A known -> (c < candidate_count P)%nat ->
  (forall seated d, known seated d = true -> more seated d = true) ->
  more (is_seated A c) c = true ->
  is_census P known old -> is_census P more (learn P known old (is_seated A c) c).
Proof.
  intros right Hc grows learnt counted. unfold learn.
  destruct (known (negb _) c) eqn:opposite; [apply right in opposite; [lia|easy]|].
  destruct (known (is_seated A c) c) eqn:same; [now apply (is_census_grows P known)|].
  destruct counted as (spares & -> & enough). eexists. split; [reflexivity|].
  intros s spare ([? before] & [= -> <-] & H%enough)%in_map_iff.
  enough (used P known s + when (uses P s (is_seated A c) c) 1 <= used P more s) by lia.
  unfold used. set (p := fun d : nat => _ || _). set (q := fun d : nat => _ || _).
  assert (sub : forall d, In d (everyone P) -> p d = true -> q d = true).
  { intros d _. pose proof (grows true d). pose proof (grows false d). unfold p, q. lia. }
  destruct (uses P s (is_seated A c) c) eqn:use; simpl; [|apply number_le in sub; lia].
  apply Z.le_succ_l, (number_lt p q (everyone P) c sub); [now apply in_everyone|..];
    unfold p, q; destruct (is_seated A c); simpl in *; lia.
Qed.

(** * The two leaves *)

Definition known_in (C : edit_case) (sure : certainty) : knowledge :=
  fun seated c => certain sure seated c || assumed C seated c.

Lemma known_in_sound {P} (A : attack P) C sure :
  lies_in A C -> is_true_of A (certain sure) -> is_true_of A (known_in C sure).
Proof. intros case right seated c Hc [H|H]%orb_prop; [auto|now apply (seats_hold A C case)]. Qed.

Definition certain_from_the_start (P : problem) : option certainty :=
  spend (5 * Z.of_nat (candidate_count P)) (fun _ =>
    find_certain P (honest_total P) (Z.min (edit_limit P) (sum_over (copies P) (kinds P)))).

(** A recount reads no more splits than this. *)
Definition deepest_recount : Z := 10000.

(** Take out the ballots that this case must delete, and count the seats again. *)
Definition recount_closes (P : problem) (C : edit_case) : bool :=
  let x := Z.of_nat (candidate_count P) in
  let gone := filter (fun t => 0 <? snd t) (map (fun i => (i, look_up (must_go C) i)) (kinds P)) in
  let possible := sum_over (fun i => copies P i - look_up (must_stay C) i) (kinds P) in
  let further := Z.min (edit_limit P) possible - sum_over snd gone in
  negb (replaces P) && (depth (path C) <=? deepest_recount) && (0 <=? further) &&
  spend (2 * len (kinds P) + x * (6 + 4 * total_words gone)) (fun _ =>
    let total c := honest_total P c - weigh (fun i => gives P i c) gone in
    match find_certain P total further with
    | Some sure => misfits (take_census P (known_in C sure))
    | None => false
    end).

(** Once [gone] of the ballots are taken out, each further edit moves a lead by a swing or two. *)
Lemma lead_moves {P} (A : attack P) (gone : nat -> Z) a b :
  (a < candidate_count P)%nat -> (b < candidate_count P)%nat ->
  (forall i, In i (kinds P) -> gone i <= taken A i) ->
  final A a - final A b
  <= total_after P gone [] a - total_after P gone [] b
     + swing P * (sum_over (taken A) (kinds P) - sum_over gone (kinds P)
                  + when (replaces P) (sum_over (taken A) (kinds P))).
Proof.
  intros Ha Hb part.
  assert (removed : sum_over (fun i => taken A i * gives P i b - taken A i * gives P i a
                                     - gone i * gives P i b + gone i * gives P i a) (kinds P)
                    <= sum_over (fun i => swing P * (taken A i - gone i)) (kinds P)).
  { apply over_le. intros i Hi. pose proof (kinds_within_swing P A i b a Hi Hb Ha).
    apply part in Hi. nia. }
  pose proof (replacements_bound A (fun n => at_place n (rung P) a - at_place n (rung P) b)
      (swing P))
    as added.
  lapply added; clear added.
  - rewrite over_scale, over_add, !over_sub in *. unfold final, total_after. rewrite !over_nil.
    destruct (replaces P); simpl; lia.
  - intros _ n fits. pose proof (at_place_between P n fits a Ha).
    pose proof (at_place_between P n fits b Hb).
    pose proof (rungs_within_swing P n fits _ (has_a_place P n fits a Ha)). lia.
Qed.

Lemma lead_moves_from_the_start {P} (A : attack P) edits a b :
  (a < candidate_count P)%nat -> (b < candidate_count P)%nat ->
  sum_over (taken A) (kinds P) <= edits ->
  final A a - final A b <= honest_total P a - honest_total P b + most_swing P edits.
Proof.
  intros Ha Hb few. rewrite (lead_moves A (fun _ => 0) a b Ha Hb) by apply taken_were_cast.
  unfold total_after, most_swing. rewrite !over_scale, over_const, !over_nil.
  pose proof (swing_nonneg P A). destruct (replaces P); simpl; nia.
Qed.

Theorem certain_from_the_start_sound {P} (A : attack P) sure :
  certain_from_the_start P = Some sure -> is_true_of A (certain sure).
Proof.
  apply find_certain_sound. intros a b Ha Hb. apply lead_moves_from_the_start; [easy..|].
  apply Z.min_glb; [apply within_limit|apply over_le, taken_were_cast].
Qed.

Theorem recount_sound {P} (A : attack P) C : lies_in A C -> recount_closes P C = false.
Proof.
  intros case. unfold recount_closes, spend. 
  destruct (replaces P) eqn:deletes; [easy|].
  destruct (find_certain _ _ _) as [sure|] eqn:found; [|apply andb_false_r].
  apply (find_certain_sound A), (known_in_sound A C _ case) in found.
  { rewrite (census_fits A _ _ found (take_census_sound A _ found)). apply andb_false_r. }
  clear found. intros a b Ha Hb. pose proof (bounds_hold A C case) as bounds.
  rewrite (lead_moves A (look_up (must_go C)) a b Ha Hb) by apply bounds.
  unfold most_swing, total_after, weigh. rewrite deletes, !over_filter, !over_map, !over_nil. simpl.
  assert (all : forall f, (forall i, look_up (must_go C) i = 0 -> f i = 0) ->
    sum_over (fun i => when (0 <? look_up (must_go C) i) (f i)) (kinds P) = sum_over f (kinds P)).
  { intros f zero. apply over_ext. intros i Hi%bounds. specialize (zero i).
    destruct (0 <? _) eqn:?; simpl; lia. }
  rewrite !all by lia. pose proof (swing_nonneg P A). pose proof (within_limit P A).
  enough (sum_over (taken A) (kinds P)
  <= sum_over (fun i => copies P i - look_up (must_stay C) i) (kinds P)) by nia.
  apply over_le. intros i Hi%bounds. lia.
Qed.
