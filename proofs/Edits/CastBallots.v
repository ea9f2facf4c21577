(** Each ballot that a coalition can cast is matched by one that the rules are about.

    Where those left off a ballot get the least that there is, that is the ballot itself. Where
    ties score high they get more, and the complete ballot of Completion.v takes its place. *)

From Unseat Require Import Completion Edits.Attack.

(** The fewest points that a cast ballot can give a candidate. *)
Definition least_points (r : rule) (stop_early : bool) : Z :=
  match stop_early, unranked r with true, Zero => 0 | _, _ => last (points r) 0 end.

(** Whether a ballot may leave candidates off, who then get [least_points]. *)
Definition leaves_off (r : rule) (stop_early : bool) : bool :=
  stop_early && match unranked r, ties r with Zero, _ | _, Low => true | _, _ => false end.

Definition points_on (r : rule) (stop_early : bool) (b : new_ballot) (c : candidate) : Z :=
  if (position b c <? ranked b)%nat
  then nth (position b c) (points r) 0 else least_points r stop_early.

Definition orders_everyone (x : nat) (b : new_ballot) : Prop :=
  (forall c, c < x -> position b c < x)%nat /\
  (forall c d, c < x -> d < x -> position b c = position b d -> c = d)%nat.

(** A ballot, and after it those whom it leaves off. *)
Definition as_new_ballot (e : election) (order : list candidate) : new_ballot :=
  {| position := position_in (order ++ filter (fun c => negb (among order c)) (candidates e));
     ranked := length order |}.

Lemma as_new_ballot_orders e order :
  distinct_candidates e order -> orders_everyone (size e) (as_new_ballot e order).
Proof.
  intros all%named_and_others. unfold orders_everyone. simpl. set (full := _ ++ _) in *.
  assert (found : forall c, (c < size e)%nat ->
    nth_error full (position_in full c) = Some c /\ (position_in full c < size e)%nat).
  { intros c Hc%in_candidates. rewrite <- candidates_length, all in *.
    destruct (position_in_spec full c); tauto. }
  split; [apply found|]. intros c d [? _]%found [? _]%found ?. congruence.
Qed.

Lemma nth_skipped (l : list Z) n i : nth i (skipn n l) 0 = nth (n + i) l 0.
Proof. revert l. induction n; intros [|a l]; simpl; auto. now destruct i. Qed.

Section Cast.
  Context (e : election) (stop_early : bool).
  Let r := scoring e.
  Hypothesis enough_points : length (points r) = size e.

  Lemma as_new_ballot_gives order c : distinct_candidates e order -> (c < size e)%nat ->
    leaves_off r stop_early = true \/ length order = size e ->
    cast e (points r) order c = points_on r stop_early (as_new_ballot e order) c.
  Proof.
    intros distinct Hc%(as_new_ballot_orders e order distinct) kind.
    pose proof (Permutation_length (named_and_others e order distinct)) as lengths.
    rewrite candidates_length, app_length in lengths.
    unfold points_on. simpl in *. rewrite position_in_app in *.
    destruct (position_in_spec order c) as [(listed & there & early)|[absent at_end]].
    - rewrite (proj2 (among_In _ _) listed), Nat.add_0_r, (proj2 (Nat.ltb_lt _ _) early).
      apply cast_at; [apply distinct|lia|easy].
    - rewrite (proj2 (Nat.ltb_ge _ _)), cast_unranked by (easy || lia).
      destruct kind as [kind|]; [|lia].
      unfold leaves_off, least_points, leftover in *. fold r. simpl.
      destruct stop_early, (unranked r), (ties r); try easy. simpl.
      rewrite !last_nth, nth_skipped, skipn_length. f_equal. lia.
  Qed.

  Theorem cast_is_matched order (seated : candidate -> bool) :
    castable e stop_early order -> falling (points r) ->
    (stop_early = true -> ties r = Average -> unranked r = Zero) ->
    exists b, orders_everyone (size e) b /\
    (leaves_off r stop_early = false -> ranked b = size e) /\
      forall s u, (s < size e)%nat -> (u < size e)%nat -> seated s = true -> seated u = false ->
        cast e (points r) order s - cast e (points r) order u
        <= points_on r stop_early b s - points_on r stop_early b u.
  Proof.
    intros [distinct complete] falls no_average.
    assert ((leaves_off r stop_early = true \/ length order = size e) \/ unranked r = Last /\
      ties r = High)
      as [kind|[last_place high]].
    { unfold leaves_off. destruct stop_early, (unranked r), (ties r); auto.
      now specialize (no_average eq_refl eq_refl). }
    - exists (as_new_ballot e order). split; [now apply as_new_ballot_orders|].
      split; [intros; destruct kind; [congruence|easy]|]. intros. now rewrite !as_new_ballot_gives.
    - destruct (seated_first_castable e seated order distinct false) as [? all].
      specialize (all eq_refl).
      exists (as_new_ballot e (seated_first e seated order)).
      split; [now apply as_new_ballot_orders|].
      split; [easy|]. intros. rewrite <- !as_new_ballot_gives by auto. now apply seated_first_gaps.
  Qed.
End Cast.
