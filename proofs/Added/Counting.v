(** Proofs that count: the neediest targets need more than the best rungs hold. *)

From Unseat.Added Require Export Ladders.

(** * Prefix: any t targets get at most the t best rungs of each ballot between them *)

Definition supply (t : nat) (s : side) : Z :=
  sum_counted (fun rungs => sum (top t rungs)) (ladders s).

Lemma prefix_inequality s t :
  dealable s -> (t <= length (needs s))%nat -> sum (firstn t (needs s)) <= supply t s.
Proof.
  intros (deal & Deal & Needs) Ht. set (first := firstn t (targets s)).
  assert (L : length first = t) by (apply firstn_length_le; unfold targets; now rewrite seq_length).
  rewrite <- needs_by_target, firstn_map. fold first. transitivity (sum_of (received deal) first).
  - apply sum_map_le. intros c ?%firstn_incl. auto.
  - unfold received, supply. rewrite sum_swap, sum_counted_spec.
    apply Forall2_sum_le. eapply Forall2_weaken; [exact Deal|]. intros f rungs _ _ P.
    rewrite <- L, <- (map_length f). apply dominated_sum, dominated_top.
    eapply fits_under_trans; [|apply fits_under_perm, P].
    apply fits_under_incl; [apply NoDup_firstn, seq_NoDup|apply firstn_incl].
Qed.

(** The proof states both sums, in the side's own units. They are compared in steps. *)
Definition check_prefix (s : side) (t : nat) (stated_need stated_supply : Z) : bool :=
  let stepped := in_steps s in
  let need := sum (firstn t (needs stepped)) in
  let held := supply t stepped in
  let in_units steps := Z.of_nat t * free s + step s * steps in
  require (t <=? length (needs stepped))%nat "the inequality's number of targets is out of range"
  && require (held <? need) "the inequality does not hold"
  && require ((stated_need =? in_units need) && (stated_supply =? in_units held))
             "the inequality's sums are not as stated".

Theorem check_prefix_sound s t need held : check_prefix s t need held = true -> ~ dealable s.
Proof.
  unfold check_prefix. intros H D%dealable_in_steps. passed H.
  apply Nat.leb_le in H. pose proof (prefix_inequality _ t D H). lia.
Qed.

(** * Pigeonhole: the j best rungs of m ballots reach at most m * j targets *)

Definition without_best (j : nat) (s : side) : side :=
  let left := skipn (j * total_count (ladders s)) (sort (needs s)) in
  {| needs := left;
     ladders := map_counted (fun rungs => top (length left) (skipn j (sort rungs))) (ladders s) |}.

Lemma lucky_targets j (people : list nat) deal ballots :
  Forall2 (fun (f : nat -> Z) rungs => Permutation (map f people) rungs) deal ballots ->
  exists lucky, (length lucky <= j * length ballots)%nat /\
    forall others, NoDup others -> incl others people -> (forall t, In t others -> ~ In t lucky) ->
      Forall2 (fun f rungs => fits_under (map f others) (skipn j (sort rungs))) deal ballots.
Proof.
  induction 1 as [|f rungs deal ballots P _ (lucky & L & IH)];
    [exists []; split; [simpl; lia|easy]|].
  rewrite <- (sort_perm rungs) in P.
  apply Permutation_sym, Permutation_map_inv in P as (order & E & P).
  exists (firstn j order ++ lucky). split; [rewrite app_length, firstn_length; simpl; lia|].
  intros others D I Unlucky. constructor.
  - rewrite E, skipn_map. apply fits_under_incl; [easy|]. intros t Ht.
    specialize (I t Ht). specialize (Unlucky t Ht).
    rewrite P, <- (firstn_skipn j order) in I. rewrite in_app_iff in *. tauto.
  - apply IH; try easy. intros t ?%Unlucky. auto with datatypes.
Qed.

Theorem dealable_without_best j s : dealable s -> dealable (without_best j s).
Proof.
  intros (deal & Deal & Needs). destruct (lucky_targets j _ _ _ Deal) as (lucky & Few & Unlucky).
  rewrite <- total_count_spec in Few. unfold without_best. set (excused := (j * _)%nat) in *.
  set (left := skipn excused _). set (missed := filter (fun t => negb (among lucky t)) (targets s)).
  set (others := firstn (length left) missed).
  assert (All : length (targets s) = length (needs s)) by apply seq_length.
  assert (Left : length left = (length (needs s) - excused)%nat)
    by (unfold left; now rewrite skipn_length, sort_length).
  assert (D : NoDup others) by apply NoDup_firstn, NoDup_filter, seq_NoDup.
  assert (I : forall t, In t others -> In t (targets s) /\ ~ In t lucky).
  { intros t [? ?%negb_true_iff%among_not_In]%firstn_incl%filter_In. easy. }
  assert (L : length others = length left).
  { apply firstn_length_le. pose proof (count_negb (among lucky) (targets s)).
    enough (count (among lucky) (targets s) <= length lucky)%nat
      by (unfold count, missed in *; lia).
    apply NoDup_incl_length; [apply NoDup_filter, seq_NoDup|].
    now intros t [_ ?%among_In]%filter_In. }
  apply (dealable_by_domination _ others deal); cbn [needs ladders].
  - rewrite one_by_one_map, Forall2_map_r.
    eapply Forall2_weaken; [apply (Unlucky others D); intros t; apply I|].
    intros f rungs _ _ H. rewrite <- L, <- (map_length f). now apply dominated_top.
  - split; [now rewrite map_length|]. intros z. unfold left.
    rewrite at_least_skipn, at_least_sort, <- needs_by_target by apply sort_sorted.
    unfold at_least. rewrite !count_map. set (needy t := z <=? nth t (needs s) 0).
    assert (count needy others <= count (fun t => (z <=? received deal t)%Z) others)%nat.
    { apply count_le. intros t [?%Needs _]%I. unfold needy. lia. }
    pose proof (count_incl (fun t => negb (needy t)) others (targets s) D
      (fun t H => proj1 (I t H))).
    pose proof (count_negb needy others). pose proof (count_negb needy (targets s)). lia.
Qed.

(** * Matching: one ballot does best to give its rungs, in order, to the needs in order *)

Definition check_matching (s : side) : bool :=
  match ladders s with
  | [(1%nat, rungs)] =>
      require (existsb (fun '(need, rung) => rung <? need) (combine (sort (needs s)) (sort rungs)))
              "one ballot meets every need"
  | _ => require false "matching needs exactly one ballot"
  end.

Theorem check_matching_sound s : check_matching s = true -> ~ dealable s.
Proof.
  unfold check_matching, require. intros H (deal & Deal & Needs).
  destruct (ladders s) as [|[[|[|]] rungs] [|]]; try easy.
  inversion Deal as [|f ? rest ? P Rest]; subst. inversion Rest; subst.
  assert (D : dominated (needs s) rungs).
  { rewrite <- needs_by_target. split; [now rewrite <- P, !map_length|].
    eapply fits_under_trans; [|apply fits_under_perm, P].
    apply fits_under_pointwise, Forall2_maps, Forall2_same. intros t ?%Needs. unfold received in *.
    simpl in *. lia. }
  induction (dominated_sort _ _ D); simpl in H; [easy|]. apply orb_prop in H as [H|H]; [lia|auto].
Qed.
