(** Two statements about Guo, Hu and Zhang, "The Geometry of Coalition Power": the closed form is
    an upper bound on the number of winners that can be forced out, and Theorem 4 is false.
    [top t l] is the t highest numbers of the list l. *)

From Unseat.Added Require Import Separation.

(** * The closed form is an upper bound *)

(** The average of the t lowest bases, after m ballots have given them the t best rungs. *)
Definition closed_form (bases ladder : list Z) (m t : nat) : Z :=
  (Z.of_nat m * sum (top t ladder) - sum (top t (map Z.opp bases))) / Z.of_nat t.

Lemma top_length t l : (t <= length l)%nat -> length (top t l) = t.
Proof. intros. apply firstn_length_le. now rewrite sort_length. Qed.

Lemma top_fits f t l : fits_under (map f (top t l)) (map f l).
Proof.
  intros z. unfold at_least, top. rewrite !count_map, <- (count_perm _ _ _ (sort_perm l)).
  rewrite <- (firstn_skipn t (sort l)) at 2. rewrite count_app. lia.
Qed.

Lemma closed_form_is_a_ceiling bases factor own m t :
  (1 <= t <= length bases)%nat -> (length bases <= length own)%nat ->
  ~ dealable (side_of bases (closed_form bases (map (Z.mul factor) own) m t) factor [(m, own)]).
Proof.
  intros Ht Long D. set (ladder := map (Z.mul factor) own) in *.
  set (c := closed_form _ _ _ _) in *.
  apply (prefix_inequality _ t) in D; [|simpl; now rewrite sort_length, map_length].
  unfold supply in D. cbn [side_of needs ladders] in D.
  rewrite sum_counted_spec, one_by_one_map, one_by_one_without_empty, one_by_one_single, map_map in
    D.
  rewrite (sum_map_ext _ (fun _ => sum (top t (top (length bases) ladder)))), sum_map_const,
    repeat_length in D
    by now intros ? ->%repeat_spec.
  assert (Supply : sum (top t (top (length bases) ladder)) <= sum (top t ladder)).
  { rewrite <- (top_length t (top (length bases) ladder)) at 2
    by (unfold ladder; rewrite top_length; rewrite ?map_length; lia).
    apply dominated_sum, dominated_top. pose proof (top_fits (fun z => z)) as Fits.
    setoid_rewrite map_id in Fits.
    eapply fits_under_trans; apply Fits. }
  assert (Need : sum_of (Z.add (c + 1)) (top t (map Z.opp bases))
    <= sum (top t (map (fun b => c + 1 - b) bases))).
  { rewrite <- (top_length t (map Z.opp bases)) at 2 by now rewrite map_length.
    rewrite <- (map_length (Z.add (c + 1))). apply dominated_sum, dominated_top.
    eapply fits_under_trans; [apply top_fits|]. now rewrite map_map. }
  rewrite (sum_map_add (fun _ => c + 1) (fun z => z)), sum_map_const, map_id, top_length in Need
    by now rewrite map_length.
  pose proof (Z.mul_succ_div_gt (Z.of_nat m * sum (top t ladder) - sum (top t (map Z.opp bases)))
    (Z.of_nat t)) as Floor.
  fold (closed_form bases ladder m t) c in Floor. unfold top in Need at 2. nia.
Qed.

(** If m added ballots seat l outsiders, the outsiders' ceiling is above the winners' floor. *)
Theorem closed_form_is_an_upper_bound e k m l t u :
  let outsiders := top l (map (score e) (filter (fun c => negb (winner e k c)) (candidates e))) in
  let winners := top l (map (fun c => - score e c) (filter (winner e k) (candidates e))) in
  let own := points (scoring e) in
  (k <= size e)%nat -> length own = size e -> is_falling own = true ->
  (1 <= t <= length outsiders)%nat -> (1 <= u <= length winners)%nat ->
  can e {| seats := k; final_ties := Against; truncate := false |} (voters e Add m) (Level l) ->
  - closed_form winners (map Z.opp own) m u < closed_form outsiders own m t.
Proof.
  intros outsiders winners own Hk Long Falls Ht Hu Can. apply Z.nle_gt. intros Apart.
  assert (Short : forall f p, (length (top l (map f (filter p (candidates e)))) <= length own)%nat).
  { intros f p. unfold top.
    rewrite firstn_length, sort_length, map_length, Long, <- candidates_length.
    pose proof (count_length p (candidates e)). unfold count in *. lia. }
  assert (Nobody : filter (fun _ => false) (seq 0 (size e)) = [])
    by (clear; now induction (seq 0 (size e))).
  apply (one_side_passes e _ (winner e k) _ _ (closed_form outsiders own m t)
    (closed_form winners (map Z.opp own) m u))
    in Can; [|easy|cbn [map snd forallb truncate]; unfold is_provable, require; subst own;
      now rewrite Long, Nat.eqb_refl, Falls|lia].
  unfold rising_side, sinking_side, best_bases in Can.
  cbn [separation_of wishes_of final_ties truncate rising sinking point_unit forced pool extra base
    newcomer] in Can.
  rewrite Nobody, !(map_ext _ (score e) (fun c => Z.add_0_r _)) in Can.
  rewrite (filter_ext (fun c => negb (negb _)) (winner e k) (fun c => negb_involutive _)) in Can.
  destruct Can as [D|D].
  - apply (closed_form_is_a_ceiling outsiders 1 own m t Ht (Short _ _)).
    rewrite (map_ext _ _ Z.mul_1_l), map_id. exact D.
  - apply (closed_form_is_a_ceiling winners (-1) own m u Hu (Short _ _)).
    rewrite (map_ext _ Z.opp) by lia. exact D.
Qed.

(** * Theorem 4 is false *)

(** It says: where each ballot's ladder has the step g, totals can be reached exactly when they
    pass the prefix bounds, have the right sum, and are congruent to the lowest rungs' sum. *)
Definition theorem_4 : Prop :=
  forall (g : Z) (ballots : list (list Z)) (totals : list Z),
    let capacity t := sum_of (fun ladder => sum (top t ladder)) ballots in
    1 <= g ->
    (forall ladder, In ladder ballots ->
       length ladder = length totals /\ forall rung, In rung ladder ->
         (g | rung - lowest ladder)) ->
    (exists dealt, Forall2 (@Permutation Z) ballots dealt /\
                   totals = map (fun i => sum_of (fun row => nth i row 0) dealt)
                     (seq 0 (length totals)))
    <->
    (forall t, (1 <= t < length totals)%nat -> sum (top t totals) <= capacity t) /\
    sum totals = capacity (length totals) /\
    forall total, In total totals -> (g | total - sum_of lowest ballots).

(** One Borda ballot on 2, 1, 0 passes the three tests for 1, 1, 1, and cannot give it. *)
Theorem theorem_4_is_false : ~ theorem_4.
Proof.
  intros H. destruct (H 1 [[2; 1; 0]] [1; 1; 1]) as [_ (dealt & Dealt & Totals)].
  - lia.
  - intros ladder [<-|[]]. auto using Z.divide_1_l.
  - repeat split; auto using Z.divide_1_l.
    intros [|[|[|t]]] Ht; simpl in Ht; try lia; now vm_compute.
  - inversion Dealt as [|? row ? rest P Rest]; subst. inversion Rest; subst.
    assert (Two : In 2 row) by (rewrite <- P; now left). apply Permutation_length in P.
    destruct row as [|a [|b [|c [|]]]]; try easy. simpl in *. injection Totals. lia.
Qed.
