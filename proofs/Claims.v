(** Checking one claim: the answer for one coalition, a margin, or the winners of a count. *)

From Unseat Require Export Places.

(** * How many winners one coalition can force out *)

Definition check_forced_out (here : contest) (t : terms) who (lower upper : nat) final_scores
    (proof : bounds_proof) :=
  let e := the_election here in
  let n := size e in
  let won := is_member (winner_table e (seats t)) in
  is_affordable e (truncate t) who (shown proof)
  && require (same_list Z.eq_dec final_scores
                        (map (get 0 (totals_after e who (shown proof))) (seq 0 n)))
             "the final scores do not recount"
  && (let w := wishes_of n won (Level lower) in
      let seated :=
        is_member (best n (seats t) (key n (final_ties t) w (get 0 (table_of final_scores)))) in
      require (fulfils n w seated) "the ballots seat fewer outsiders than is stated"
      && require (negb (fulfils n (wishes_of n won (Level (S lower))) seated))
        "the ballots seat more outsiders than is stated")
  && ((Nat.min (seats t) (n - seats t) <=? upper)%nat
      || refutes here t won who (Level (S upper)) (against proof)).

Lemma level_range e t who l : (seats t <= size e)%nat -> can e t who (Level l) ->
  (l <= Nat.min (seats t) (size e - seats t))%nat.
Proof.
  intros Hk (total & _ & H). assert (Won : tells_winners e (seats t) (winner e (seats t))) by easy.
  apply (achieved_by _ _ _ _ Won) in H as (seated & [Filled _] & [_ L]%fulfils_iff). simpl in L.
  pose proof (winners_fill_the_seats e _ Hk).
  pose proof (count_negb (winner e (seats t)) (candidates e)) as All.
  rewrite candidates_length in All. rewrite how_many_count in *.
  pose proof (count_le (fun c => seated c && negb (winner e (seats t) c)) seated (candidates e)
                       (fun _ _ H => proj1 (andb_prop _ _ H))).
  pose proof (count_le (fun c => seated c && negb (winner e (seats t) c))
    (fun c => negb (winner e (seats t) c))
                       (candidates e) (fun _ _ H => proj2 (andb_prop _ _ H))).
  lia.
Qed.

Theorem check_forced_out_sound e t who lower upper final_scores proof :
  is_backed e (against proof) ->
  valid e -> (seats t <= size e)%nat -> is_askable e (truncate t) who = true ->
  check_forced_out (contest_of e) t who lower upper final_scores proof = true ->
  is_so e (ForcedOut t who lower upper final_scores).
Proof.
  unfold check_forced_out. cbn [the_election contest_of is_so].
  intros Backed Valid Won%winner_table_tells Askable H. passed H.
  apply andb_prop in H1 as [Met _]. apply same_list_eq in H2.
  split; [now rewrite H2, map_length, seq_length|].
  split; [|split].
  - destruct (recount_sound _ _ _ _ H) as (removed & kept & added & ? & ? & ? & Total).
    exists removed, kept, added. repeat split; try easy. intros c Hc. rewrite H2, nth_map_seq; auto.
  - now apply (is_met_iff _ _ _ _ Won).
  - intros l Can. apply orb_prop in H0 as [?%Nat.leb_le|Refuted];
      [apply level_range in Can; [lia|apply Won]|].
    apply Nat.nlt_ge. intros More.
    apply (refutes_sound _ _ _ _ _ _ Backed Valid Won Askable Refuted).
    now apply (lower_level _ _ _ l).
Qed.

(** * Margins *)

Definition check_margin (here : contest) (t : terms) act a (lower : nat) (upper : option nat)
    (proof : bounds_proof) :=
  let e := the_election here in
  let n := size e in
  let won := is_member (winner_table e (seats t)) in
  match upper with
  | None => true
  | Some m =>
      is_affordable e (truncate t) (voters e act m) (shown proof)
      && require (is_met n t (wishes_of n won a)
                         (get 0 (totals_after e (voters e act m) (shown proof))))
                 "the ballots do not meet the aim"
  end
  && ((lower =? 0)%nat || refutes here t won (voters e act (lower - 1)) a (against proof)).

Theorem check_margin_sound e t act a lower upper proof :
  is_backed e (against proof) ->
  valid e -> (seats t <= size e)%nat -> is_askable e (truncate t) (voters e act 0) = true ->
  check_margin (contest_of e) t act a lower upper proof = true ->
  is_so e (Margin t act a lower upper).
Proof.
  unfold check_margin. cbn [the_election contest_of is_so].
  intros Backed Valid Won%winner_table_tells Askable H. passed H. split.
  - intros m Can. apply orb_prop in H0 as [?%Nat.eqb_eq|Refuted]; [lia|].
    apply Nat.nlt_ge. intros Fewer.
    apply (refutes_up_to _ _ _ _ _ _ _ Backed Valid Won Askable Refuted m); [lia|easy].
  - intros m ->. passed H. eexists.
    split; [apply recount_sound, H|now apply (is_met_iff _ _ _ _ Won)].
Qed.

(** Edits fail even if they may take every ballot. Added ballots change no gap. *)
Definition check_impossible (here : contest) (t : terms) act a (r : refutation) :=
  let e := the_election here in
  let n := size e in
  let won := is_member (winner_table e (seats t)) in
  match act with
  | Add => require (is_flat (scoring e) (truncate t)
                    && negb (is_met n t (wishes_of n won a) (get 0 (table_of (scores e)))))
                   "the aim is not out of reach"
  | _ => refutes here t won (voters e act (total_count (profile_lines e))) a r
  end.

Theorem check_impossible_sound e t act a r :
  is_backed e r ->
  valid e -> (seats t <= size e)%nat -> is_askable e (truncate t) (voters e act 0) = true ->
  check_impossible (contest_of e) t act a r = true -> is_so e (Impossible t act a).
Proof.
  unfold check_impossible. cbn [the_election contest_of is_so].
  intros Backed Valid Won%winner_table_tells Askable H m Can. destruct act.
  1:{ passed H. apply askable_add in Askable. apply negb_true_iff, not_true_iff_false in H0.
      apply H0, (is_met_iff _ _ _ _ Won), (flat_changes_nothing _ _ _ _ m Won Askable H Can). }
  all: apply (refutes_up_to _ _ _ _ _ _ _ Backed Valid Won Askable H _ (le_n _));
    destruct Can as (total & Outcome & Achieves);
    exists total; split; [|easy]; apply (edits_within _ _ _ m); try easy;
      rewrite total_count_spec, honest_lines; lia.
Qed.

(** * Any claim *)

Definition are_leaders (n k : nat) (total : table Z) (named : list candidate) : bool :=
  spend (5 * Z.of_nat n) (fun _ =>
    require (same_list Nat.eq_dec named (leaders n k (get 0 total))) "the count seats others").

(** A claim about places has a proof for each end. Any other needs [first_proof] at most. *)
Record evidence :=
  { label : String.string; first_proof : bounds_proof; second_proof : bounds_proof }.

Definition put_off_in (given : evidence) : list failure :=
  put_off_by (against (first_proof given)) ++ put_off_by (against (second_proof given)).

Definition check_claim (here : contest) (stated : claim) (given : evidence) : bool :=
  let e := the_election here in
  spend (15 * Z.of_nat (size e)) (fun _ =>
  is_sensible e stated &&
  match stated with
  | Winners k named => are_leaders (size e) k (table_of (scores e)) named
  | ForcedOut t who lower upper final_scores =>
      check_forced_out here t who lower upper final_scores (first_proof given)
  | Margin t act a lower upper => check_margin here t act a lower upper (first_proof given)
  | Impossible t act a => check_impossible here t act a (against (first_proof given))
  | Places may_stop act m c now best worst =>
      check_places here may_stop act m c now best worst (first_proof given) (second_proof given)
  | OtherCount r k named => are_leaders (size e) k (count_by (size e) r (profile_lines e)) named
  end).

Theorem check_claim_sound e stated given : Forall (fails e) (put_off_in given) ->
  valid e -> check_claim (contest_of e) stated given = true -> holds e stated.
Proof.
  intros [FirstBacked SecondBacked]%Forall_app Valid [Sensible H]%andb_prop.
  cbn [the_election contest_of] in *.
  pose proof (is_sensible_sound _ _ Sensible) as Sense. split; [easy|].
  destruct stated as [k named| | | |? ? m|r k named]; cbn [is_sensible makes_sense] in *;
    passed Sensible.
  - rewrite (same_list_eq _ _ _ H). apply leaders_spec. lia.
  - apply check_forced_out_sound in H; [exact H|easy|easy|lia|easy].
  - apply check_margin_sound in H; [exact H|easy|easy|lia|easy].
  - apply check_impossible_sound in H; [exact H|easy|easy|lia|easy].
  - apply check_places_sound in H;
      [exact H|easy|easy|easy|lia|now rewrite (is_askable_any_size _ _ _ _ m)].
  - cbn [is_so]. rewrite (same_list_eq _ _ _ H), leaders_spec by lia.
    apply Permutation_refl', filter_ext_in. intros c Hc%in_candidates.
    apply elected_ext; [|easy]. intros d Hd. rewrite honest_lines. now apply count_by_spec.
Qed.
