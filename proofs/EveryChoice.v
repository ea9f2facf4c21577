(** Going through every choice of ballots to delete, to see that none of them achieves an aim.

    One pass serves all the claims of a certificate. After each choice the totals are sorted once.
    Whoever is below the k-th highest total has no seat, and whoever is above the next one has a
    seat, however ties are broken. That decides nearly every claim, and a full count decides the
    others. *)

From Unseat Require Export Sense.

(** A claim that no deletion of so many ballots, or fewer, achieves an aim. *)
Record failure := { deletions : nat; on_terms : terms; at_aim : aim }.

Definition fails (e : election) (f : failure) : Prop :=
  ~ can e (on_terms f) (Deletes (deletions f)) (at_aim f).

Definition same_terms (s t : terms) : {s = t} + {s <> t}.
Proof. decide equality; [apply bool_dec|decide equality|apply Nat.eq_dec]. Defined.

Definition same_failure (f g : failure) : {f = g} + {f <> g}.
Proof.
  decide equality; [|apply same_terms|apply Nat.eq_dec].
  decide equality; auto using Nat.eq_dec, bool_dec, list_eq_dec.
Defined.

(** * What the sorted totals tell *)

Lemma sorted_nth l : sorted l -> forall i t, (i < length l)%nat ->
  t <= nth i l 0 <-> (i < at_least t l)%nat.
Proof.
  induction 1 as [|a l _ IH Ha]; intros i t Hi; [easy|].
  pose proof (at_least_below t a l Ha) as Below. unfold at_least in *. rewrite count_cons.
  destruct i as [|i]; cbn [nth length] in *; [|rewrite IH by lia];
    destruct (Z.leb_spec t a); cbn [Nat.b2n]; lia.
Qed.

Section SortedTotals.
  Context (e : election) (total : candidate -> Z).
  Let ranked := sort (map total (candidates e)).

  Lemma ranked_nth i t : (i < size e)%nat ->
    t <= nth i ranked 0 <-> (i < how_many e (fun d => (t <=? total d)%Z))%nat.
  Proof.
    intros Hi. unfold ranked. rewrite sorted_nth, at_least_sort; [|apply sort_sorted|].
    - unfold at_least. now rewrite count_map.
    - now rewrite sort_length, map_length, candidates_length.
  Qed.

  Lemma below_last_seat k c : (0 < k < size e)%nat ->
    total c < nth (k - 1) ranked 0 <-> (k < place e total c)%nat.
  Proof.
    intros Hk. pose proof (ranked_nth (k - 1) (total c + 1)) as H. unfold place.
    rewrite (how_many_ext e _ (fun d => total c <? total d)) in H; lia.
  Qed.

  Lemma above_first_out k c seated : (k < size e)%nat -> (c < size e)%nat ->
    nth k ranked 0 < total c -> top_committee e k total seated -> seated c = true.
  Proof.
    intros Hk Hc Above [Filled Top]. destruct (seated c) eqn:Sc; [easy|].
    pose proof (ranked_nth k (total c) Hk).
    enough (how_many e seated < how_many e (fun d => (total c <=? total d)%Z))%nat by lia.
    apply (count_lt _ _ _ c); [|now apply in_candidates|easy|lia].
    intros a Ha%in_candidates Sa. specialize (Top a c Ha Hc Sa Sc). lia.
  Qed.
End SortedTotals.

(** * Testing one choice *)

(** A failure, with the lists that are the same for every choice. *)
Record trial := {
  tried : failure;
  to_seat : list candidate;
  to_unseat : list candidate;
  to_replace : nat;               (* so many of the honest winners must leave, *)
  replaceable : list candidate    (* and these are they, unless that is 0 *)
}.

Definition trial_of (e : election) (f : failure) : trial :=
  let n := size e in
  let won := is_member (winner_table e (seats (on_terms f))) in
  let w := wishes_of n won (at_aim f) in
  {| tried := f; to_seat := filter (wanted w) (seq 0 n); to_unseat := filter (unwanted w) (seq 0 n);
     to_replace := newcomers w;
     replaceable := if (newcomers w =? 0)%nat then [] else filter won (seq 0 n) |}.

Definition fails_plainly (T : trial) (totals ranked : table Z) : bool :=
  let t := on_terms (tried T) in
  let last_in := get 0 ranked (seats t - 1) in
  let first_out := get 0 ranked (seats t) in
  let may_stay c :=
    match final_ties t with Against => last_in <=? get 0 totals c | _ => false end in
  existsb (fun c => get 0 totals c <? last_in) (to_seat T)
  || existsb (fun c => may_stay c || (first_out <? get 0 totals c)) (to_unseat T)
  || (0 <? to_replace T)%nat
     && spend (Z.of_nat (seats t) / 2) (fun _ =>
          (count (fun c => (get 0 totals c <=? first_out)%Z) (replaceable T) <? to_replace T)%nat).

Definition fails_in_full (e : election) (f : failure) (totals : table Z) : bool :=
  let n := size e in
  let won := is_member (winner_table e (seats (on_terms f))) in
  spend (5 * Z.of_nat n) (fun _ =>
    negb (is_met n (on_terms f) (wishes_of n won (at_aim f)) (get 0 totals))).

Lemma as_many_leave_as_enter e k won seated : tells_winners e k won -> how_many e seated = k ->
  how_many e (fun c => seated c && negb (won c)) = how_many e (fun c => won c && negb (seated c)).
Proof.
  intros [Hk Won] Filled. pose proof (winners_fill_the_seats e k Hk) as All.
  rewrite <- (how_many_ext e won) in All by easy. rewrite !how_many_count in *.
  rewrite (count_split _ won) in Filled. rewrite (count_split _ seated) in All.
  rewrite (count_ext (fun c => won c && seated c) (fun c => seated c && won c)) in All; [lia|].
  intros. apply andb_comm.
Qed.

Lemma fails_plainly_sound e f totals : (0 < seats (on_terms f) < size e)%nat ->
  fails_plainly (trial_of e f) totals (table_of (sort (map (get 0 totals) (candidates e))))
    = true ->
  ~ achieves e (on_terms f) (at_aim f) (get 0 totals).
Proof.
  destruct f as [m t a]. unfold fails_plainly, spend.
  cbn [trial_of tried on_terms at_aim to_seat to_unseat to_replace replaceable].
  set (total := get 0 totals). cbn [get]. fold (candidates e). intros Hk H Achieves.
  pose proof (winner_table_tells e (seats t) ltac:(lia)) as Won.
  set (won := is_member _) in *. set (w := wishes_of _ _ _) in *.
  destruct (achieved_by e t won a Won total Achieves) as (seated & Top%top_by_key_is_top & Met).
  apply fulfils_iff in Met as [Named Level]. fold w in Named, Level.
  rewrite !orb_true_iff, !existsb_exists in H.
  destruct H as [[(c & [Hc%in_candidates W]%filter_In & Below)
                 |(c & [Hc%in_candidates W]%filter_In & Stays)]|H].
  - apply Z.ltb_lt, below_last_seat, (unplaced_is_unseated _ _ false _ _ Hc) in Below; [|easy].
    destruct (Below seated Top c Hc) as (_ & Out & _), (Named c Hc) as [In _].
    rewrite In in Out by easy. now discriminate Out; left.
  - apply orb_prop in Stays as [Stays|Above%Z.ltb_lt].
    + unfold achieves in Achieves. destruct (final_ties t); try easy.
      pose proof (below_last_seat e total (seats t) c Hk) as Below.
      destruct (placed_is_seated e (seats t) false total c) as (other & Other & Seats); [lia ..|].
      apply Achieves, (fulfils_meets e t won a Won), fulfils_iff in Other as [Out _].
      destruct (Out c Hc) as [_ Gone], (Seats c Hc) as [In _]. rewrite Gone in In by easy.
      now discriminate In; left.
    + apply (above_first_out _ _ _ _ seated) in Above; [|easy ..].
      destruct (Named c Hc) as [_ Out]. now rewrite Out in Above.
  - apply andb_prop in H as [Some%Nat.ltb_lt Few%Nat.ltb_lt].
    destruct (Nat.eqb_spec (newcomers w) 0); [lia|].
    rewrite (how_many_ext e _ (fun c => seated c && negb (won c))),
      (as_many_leave_as_enter e _ _ _ Won (proj1 Top)) in Level by now destruct a.
    eapply Nat.lt_irrefl, Nat.lt_le_trans, Nat.le_trans; [exact Few|exact Level|].
    apply NoDup_incl_length; [apply NoDup_filter, candidates_NoDup|].
    intros c [Hc [W Out%negb_true_iff]%andb_prop]%filter_In. rewrite !filter_In.
    split; [easy|]. apply Z.leb_le, Z.nlt_ge. intros Above. apply in_candidates in Hc.
    apply (above_first_out _ _ _ _ seated) in Above; (easy || congruence).
Qed.

(** [totals] are those after a choice of [gone] ballots. *)
Definition all_fail (e : election) (everyone : list candidate) (trials : list trial) (gone : nat)
    (totals : table Z) : bool :=
  let ranked := table_of (sort (map (get 0 totals) everyone)) in
  require (forallb (fun T => (deletions (tried T) <? gone)%nat || fails_plainly T totals ranked
                             || fails_in_full e (tried T) totals) trials)
          "some choice of ballots to delete does what is said to be impossible".

Lemma all_fail_sound e failures gone totals f total :
  all_fail e (candidates e) (map (trial_of e) failures) gone totals = true ->
  In f failures -> (0 < seats (on_terms f) < size e)%nat -> (gone <= deletions f)%nat ->
  (forall c, (c < size e)%nat -> total c = get 0 totals c) ->
  ~ achieves e (on_terms f) (at_aim f) total.
Proof.
  unfold all_fail, require. rewrite forallb_forall.
  intros H Hf%(in_map (trial_of e))%H Hk Within Same Achieves.
  pose proof (winner_table_tells e (seats (on_terms f)) ltac:(lia)) as Won.
  assert (Here : achieves e (on_terms f) (at_aim f) (get 0 totals)).
  { apply (achieved_by _ _ _ _ Won) in Achieves as (seated & Top & Met).
    apply (achieves_iff _ _ _ _ Won _ seated); [|easy]. eapply top_committee_ext; [|exact Top].
    intros c Hc. unfold key. now rewrite Same. }
  rewrite !orb_true_iff in Hf. cbn [tried trial_of] in Hf.
  destruct Hf as [[?%Nat.ltb_lt|Plain%fails_plainly_sound]|Full%negb_true_iff]; [lia|easy|easy|].
  apply (is_met_iff _ _ _ _ Won) in Here. congruence.
Qed.

(** * Listing the choices *)

Section Choices.
  Context (n : nat) (most : nat) (test : nat -> table Z -> bool).

  (** Delete one more ballot of a kind, up to [copies] times. After each, go on with [later]. *)
  Fixpoint deleting (row : table Z) (later : nat -> table Z -> bool) (copies gone : nat)
      (totals : table Z) : bool :=
    match copies with
    | O => true
    | S fewer =>
        (most <=? gone)%nat
        || let rest := tabulate n (fun c => get 0 totals c - get 0 row c) in
           test (S gone) rest && later (S gone) rest && deleting row later fewer (S gone) rest
    end.

  (** Test each choice that adds ballots of these [kinds] to the [gone] that left [totals]. *)
  Fixpoint further (kinds : list (nat * table Z)) (gone : nat) (totals : table Z) : bool :=
    match kinds with
    | [] => true
    | (copies, row) :: kinds =>
        (most <=? gone)%nat
        || deleting row (further kinds) copies gone totals && further kinds gone totals
    end.

  (** The test has passed for every choice from [rows], the empty one included. *)
  Definition covers (rows : list (table Z)) (gone : nat) (totals : table Z) : Prop :=
    forall removed kept, Permutation rows (removed ++ kept) ->
      (gone + length removed <= most)%nat ->
      exists rest, test (gone + length removed)%nat rest = true /\
        forall c, (c < n)%nat ->
          get 0 rest c = get 0 totals c - sum_of (fun r => get 0 r c) removed.

  Lemma covers_nothing_more rows gone totals :
    test gone totals = true -> rows = [] \/ (most <= gone)%nat -> covers rows gone totals.
  Proof.
    intros H Done [|row removed] kept P Few.
    - exists totals. rewrite Nat.add_0_r. split; [easy|]. intros. simpl. lia.
    - destruct Done as [->|]; [now apply Permutation_nil in P|simpl in Few; lia].
  Qed.

  (** A choice takes none of the equal ballots at the front, or else it takes the first. *)
  Lemma first_or_none {A} (a : A) copies others : forall removed kept,
    Permutation (repeat a copies ++ others) (removed ++ kept) ->
    (exists kept', Permutation others (removed ++ kept')) \/
    exists fewer rest, copies = S fewer /\ Permutation removed (a :: rest) /\
      Permutation (repeat a fewer ++ others) (rest ++ kept).
  Proof.
    induction copies as [|copies IH]; intros removed kept P; [left; eauto|].
    assert (Taken : forall rest, Permutation removed (a :: rest) ->
                    Permutation (repeat a copies ++ others) (rest ++ kept)).
    { intros rest R. rewrite R in P. now apply Permutation_cons_inv in P. }
    assert (Somewhere : In a (removed ++ kept)) by (rewrite <- P; now left).
    apply in_app_or in Somewhere as [(u & v & ->)%in_split|(u & v & ->)%in_split].
    - right. exists copies, (u ++ v). auto using Permutation_sym, Permutation_middle.
    - rewrite app_assoc in P. apply Permutation_cons_app_inv in P. rewrite <- app_assoc in P.
      destruct (IH _ _ P) as [None|(_ & rest & _ & R & _)]; [now left|right; eauto 6].
  Qed.

  Lemma deleting_covers row later others :
    (forall gone totals, test gone totals = true -> later gone totals = true ->
                         covers others gone totals) ->
    forall copies gone totals, test gone totals = true -> later gone totals = true ->
      deleting row later copies gone totals = true ->
      covers (repeat row copies ++ others) gone totals.
  Proof.
    intros Later. induction copies as [|copies IH]; intros gone totals Now Others H;
      [now apply Later|].
    cbn [deleting] in H. apply orb_prop in H as [?%Nat.leb_le|H]; [auto using covers_nothing_more|].
    passed H. intros removed kept P Few.
    destruct (first_or_none _ _ _ _ _ P) as [[kept' P']|(fewer & rest & [= <-] & R & P')].
    - now apply (Later _ _ Now Others _ kept').
    - pose proof (Permutation_length R) as L. cbn [length] in L.
      destruct (IH _ _ H H1 H0 rest kept P') as (final & Tested & Totals); [lia|].
      exists final. split; [rewrite <- Tested; f_equal; lia|]. intros c Hc.
      rewrite Totals, get_tabulate, (sum_perm _ _ (Permutation_map _ R)) by easy. simpl. lia.
  Qed.

  Lemma further_covers kinds : forall gone totals, test gone totals = true ->
    further kinds gone totals = true -> covers (one_by_one kinds) gone totals.
  Proof.
    induction kinds as [|[copies row] kinds IH]; intros gone totals Now H;
      [auto using covers_nothing_more|].
    cbn [further] in H. apply orb_prop in H as [?%Nat.leb_le|[These Others]%andb_prop];
      [auto using covers_nothing_more|].
    now apply (deleting_covers row (further kinds)).
  Qed.
End Choices.

(** * One pass for all the claims *)

(** If a level fails, so does every higher one. Certificates list levels from the lowest up. *)
Definition implies (f g : failure) : bool :=
  match at_aim f, at_aim g with
  | Level low, Level high =>
      (low <=? high)%nat && (deletions g =? deletions f)%nat
      && if same_terms (on_terms f) (on_terms g) then true else false
  | _, _ => false
  end.

Lemma implies_sound e f g : implies f g = true -> fails e f -> fails e g.
Proof.
  destruct f as [m t [low|]], g as [m' t' [high|]]; try easy. unfold implies, fails. simpl.
  destruct (same_terms t t') as [<-|]; intros H; passed H; [|easy].
  apply Nat.leb_le in H. apply Nat.eqb_eq in H1 as ->. eauto using lower_level.
Qed.

Fixpoint unimplied (last_kept : failure) (failures : list failure) : list failure :=
  match failures with
  | [] => [last_kept]
  | f :: rest => if implies last_kept f then unimplied last_kept rest
                 else last_kept :: unimplied f rest
  end.

Lemma unimplied_sound e failures : forall first,
  Forall (fails e) (unimplied first failures) -> Forall (fails e) (first :: failures).
Proof.
  induction failures as [|f rest IH]; intros first; [easy|]. cbn [unimplied].
  destruct (implies first f) eqn:Implied.
  - intros [? ?]%IH%Forall_cons_iff. eauto using implies_sound.
  - intros [? ?%IH]%Forall_cons_iff. auto.
Qed.

Definition go_through (e : election) (failures : list failure) : bool :=
  let n := size e in
  forallb (fun f => are_proper_seats e (seats (on_terms f))) failures &&
  let everyone := candidates e in
  let trials := map (trial_of e) failures in
  let named := sum_of (fun T => Z.of_nat (length (to_seat T) + length (to_unseat T))) trials in
  let cost := 20 + 2 * Z.of_nat n + named / 2 in
  let test gone totals := spend cost (fun _ => all_fail e everyone trials gone totals) in
  let most := list_max (map deletions failures) in
  let held := Z.of_nat (n * Nat.min most (total_count (profile_lines e))) in
  let honest_totals := table_of (scores e) in
  spend (20 * held) (fun _ =>
    test 0%nat honest_totals
    && further n most test (map_counted (worths n (scoring e)) (profile_lines e)) 0 honest_totals).

Lemma go_through_sound e failures : go_through e failures = true -> Forall (fails e) failures.
Proof.
  unfold go_through, spend. cbv zeta. intros [Seats [Now Further]%andb_prop]%andb_prop.
  rewrite forallb_forall in Seats. apply further_covers in Further; [|easy].
  apply Forall_forall.
  intros f Hf (total & (removed & kept & added & P & _ & [Few ->] & Total) & Achieves).
  assert (Most : (deletions f <= list_max (map deletions failures))%nat).
  { apply (Forall_forall (fun m => m <= _)%nat (map deletions failures)); [now apply list_max_le|].
    now apply in_map. }
  set (row := worths (size e) (scoring e)) in *.
  destruct (Further (map row removed) (map row kept)) as (rest & Tested & Rest).
  - now rewrite one_by_one_map, <- honest_lines, P, map_app.
  - rewrite map_length. lia.
  - rewrite map_length in Tested. revert Achieves.
    apply (all_fail_sound _ _ _ _ _ _ Tested); auto using are_proper_seats_sound.
    intros c Hc. rewrite Total, Rest, map_map by easy. unfold tally, score, row.
    rewrite (sum_map_ext _ _ _ (fun b _ => worths_spec (size e) (scoring e) b c Hc)). simpl. lia.
Qed.

Definition check_every_choice (e : election) (failures : list failure) : bool :=
  match failures with [] => true | first :: rest => go_through e (unimplied first rest) end.

Theorem check_every_choice_sound e failures :
  check_every_choice e failures = true -> Forall (fails e) failures.
Proof. destruct failures; [easy|]. now intros ?%go_through_sound%unimplied_sound. Qed.
