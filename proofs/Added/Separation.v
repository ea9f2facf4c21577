(** Why added ballots cannot meet an aim: the reduction to two sides.

    If the aim is met, some rising candidates all pass some falling ones. Those who really do so
    start no better than the best who could, and get no more than the best places hold. So a deal
    exists for the best candidates on the best places. The falling side is negated, which turns
    "stay low" into "get high". *)

From Unseat.Added Require Export Spread Sides.

(** All who are [forced], and [extra] others from the [pool]. Each starts from a [base]. *)
Record group :=
  { forced : candidate -> bool; pool : candidate -> bool; extra : nat; base : candidate -> Z }.

Definition best_bases (n : nat) (g : group) : list Z :=
  map (base g) (filter (forced g) (seq 0 n))
    ++ top (extra g) (map (base g) (filter (pool g) (seq 0 n))).

Definition holds_group (e : election) (g : group) (chosen : candidate -> bool) : Prop :=
  (forall c, (c < size e)%nat -> forced g c = true -> chosen c = true /\ pool g c = false) /\
  (extra g <= how_many e (fun c => chosen c && pool g c))%nat.

Definition belongs (g : group) (chosen : candidate -> bool) (c : candidate) : bool :=
  chosen c && (forced g c || pool g c).

Lemma group_members e g chosen : holds_group e g chosen ->
  exists people, NoDup people /\ incl people (filter (belongs g chosen) (candidates e)) /\
                 dominated (map (base g) people) (best_bases (size e) g).
Proof.
  intros [Forced Extra].
  set (drawn := firstn (extra g) (filter (fun c => chosen c && pool g c) (candidates e))).
  assert (D : NoDup drawn) by apply NoDup_firstn, NoDup_filter, candidates_NoDup.
  assert (I : forall c, In c drawn -> In c (candidates e) /\ chosen c = true /\ pool g c = true).
  { now intros c [? ?%andb_prop]%firstn_incl%filter_In. }
  exists (filter (forced g) (candidates e) ++ drawn). split; [|split].
  - apply NoDup_app_iff. repeat split; [apply NoDup_filter, candidates_NoDup|easy|].
    intros c [Hc%in_candidates F]%filter_In ?%I. specialize (Forced c Hc F). intuition congruence.
  - intros c. unfold belongs. rewrite in_app_iff, !filter_In. intros [[Hc F]|(Hc & -> & ->)%I].
    + destruct (Forced c (proj1 (in_candidates _ _) Hc) F) as [-> _]. now rewrite F.
    + now rewrite orb_true_r.
  - rewrite map_app. apply dominated_app; [now split|].
    replace (extra g) with (length (map (base g) drawn))
      by (rewrite map_length; now apply firstn_length_le).
    apply dominated_top, fits_under_incl; [easy|]. intros c ?%I. now apply filter_In.
Qed.

(** The side on which everyone passes [ceiling]. A ballot's points count [factor] times. *)
Definition side_of (bases : list Z) (ceiling factor : Z) (blocs : list (nat * list Z)) : side :=
  {| needs := sort (map (fun b => ceiling + 1 - b) bases);
     ladders := map_counted (fun own => top (length bases) (map (Z.mul factor) own))
       (without_empty blocs) |}.

Lemma side_is_dealable e g chosen ceiling factor blocs ballots : holds_group e g chosen ->
  Forall2 (fun f own => fits_under (map (fun c => factor * f c) (candidates e))
    (map (Z.mul factor) own))
          ballots (one_by_one blocs) ->
  (forall c, In c (filter (belongs g chosen) (candidates e)) ->
    ceiling < base g c + factor * received ballots c) ->
  dealable (side_of (best_bases (size e) g) ceiling factor blocs).
Proof.
  intros (people & D & I & Bases)%group_members Ballots Passes.
  assert (L : length (best_bases (size e) g) = length people)
    by (destruct Bases as [<- _]; apply map_length).
  apply (dealable_by_domination _ people (map (fun f c => factor * f c) ballots));
    cbn [side_of needs ladders].
  - rewrite one_by_one_map, one_by_one_without_empty, Forall2_maps.
    eapply Forall2_weaken; [exact Ballots|].
    intros f own _ _ Fits. rewrite L, <- (map_length (fun c => factor * f c)). apply dominated_top.
    eapply fits_under_trans; [|exact Fits]. apply fits_under_incl; [easy|].
    now intros c ?%I%filter_In.
  - split; [now rewrite sort_length, !map_length|].
    apply dominated_pointwise in Bases as (dealt & P & Le).
    apply (fits_under_trans _ (map (fun b => ceiling + 1 - b) dealt));
      [apply fits_under_perm; now rewrite sort_perm, P|].
    apply fits_under_pointwise, Forall2_maps. rewrite <- (map_id dealt), Forall2_maps in Le.
    clear - Le I Passes. induction Le as [|c b]; constructor; [|auto with datatypes].
    + specialize (Passes c (I c (or_introl eq_refl))). unfold received in *.
      rewrite map_map, sum_map_scale. lia.
    + apply IHLe. intros d ?. apply I. now right.
Qed.

(** * The two groups of an aim *)

Record separation := { rising : group; sinking : group; point_unit : Z }.

Definition separation_of (n : nat) (t : terms) (a : aim) (w : wishes)
    (honest_score : candidate -> Z) :=
  let keyed := key n (final_ties t) w honest_score in
  match a with
  | Level l =>
      let start := match final_ties t with Index => keyed | _ => honest_score end in
      let bonus := match final_ties t with Favour => 1 | _ => 0 end in
      {| rising := {| forced _ := false; pool := newcomer w; extra := l;
                      base c := start c + bonus |};
         sinking := {| forced _ := false; pool c := negb (newcomer w c); extra := l;
                       base c := - start c |};
         point_unit := match final_ties t with Index => Z.of_nat n | _ => 1 end |}
  | Goal _ _ _ =>
      let unnamed c := negb (wanted w c || unwanted w c) in
      let open_seats := (seats t - count (wanted w) (seq 0 n))%nat in
      {| rising := {| forced := wanted w; pool := unnamed; extra := open_seats;
                      base c := keyed c + 1 |};
         sinking := {| forced := unwanted w; pool := unnamed;
                       extra := count unnamed (seq 0 n) - open_seats;
                       base c := - keyed c |};
         point_unit := key_unit n (final_ties t) |}
  end.

Lemma aim_separates e t won a start gain seated :
  let w := wishes_of (size e) won a in
  let s := separation_of (size e) t a w start in
  let unseated c := negb (seated c) in
  tells_winners e (seats t) won ->
  top_committee e (seats t) (key (size e) (final_ties t) w (fun c => start c + gain c)) seated ->
  fulfils (size e) w seated = true ->
  0 <= point_unit s /\ holds_group e (rising s) seated /\ holds_group e (sinking s) unseated /\
  forall b c, In b (filter (belongs (rising s) seated) (candidates e)) ->
              In c (filter (belongs (sinking s) unseated) (candidates e)) ->
    1 - (base (sinking s) c - point_unit s * gain c) <= base (rising s) b + point_unit s * gain b.
Proof.
  intros w s unseated [Seats Won] [Filled Top] [Named Level]%fulfils_iff. subst s unseated.
  destruct a as [l|seat remove strong]; cbn [separation_of rising sinking point_unit];
    (split; [destruct (final_ties t); simpl; lia|]); unfold holds_group, belongs;
      cbn [forced pool extra base].
  - subst w. cbn [wishes_of newcomer newcomers] in *. repeat split; try easy.
    + pose proof (winners_fill_the_seats e _ Seats) as W.
      rewrite <- (how_many_ext e won) in W by easy.
      rewrite how_many_count in *. rewrite (count_split _ seated) in W.
      rewrite (count_split _ won) in Filled.
      rewrite (count_ext _ (fun c => won c && seated c)) in Filled by (intros; apply andb_comm).
      rewrite (count_ext _ (fun c => won c && negb (seated c))); [lia|]. intros c _.
      now destruct (won c), (seated c).
    + intros b c [Hb%in_candidates [Sb Wb]%andb_prop]%filter_In
      [Hc%in_candidates [Sc%negb_true_iff Wc]%andb_prop]%filter_In.
      specialize (Top b c Hb Hc Sb Sc). assert (b <> c) by congruence. unfold key in *.
      destruct (final_ties t); cbn [key_unit tie_rank liking most_liking] in *.
      2: destruct (Z.lt_trichotomy (start b + gain b) (start c + gain c)) as [?|[?|?]]; nia.
      all: destruct (won b), (won c); try easy; cbn [negb Z.b2z] in Top; lia.
  - fold (candidates e). set (unnamed c := negb (wanted w c || unwanted w c)).
    assert (Split : (seats t = count (wanted w) (candidates e)
      + count (fun c => seated c && unnamed c) (candidates e))%nat).
    { rewrite <- Filled, how_many_count, (count_split _ (wanted w)).
      f_equal; apply count_ext; intros c ?%in_candidates%Named; unfold unnamed;
        destruct (wanted w c), (unwanted w c), (seated c); intuition. }
    split; [|split]; [split|split|].
    + intros c Hc W. rewrite W. split; [now apply Named|easy].
    + rewrite how_many_count. unfold unnamed in Split. lia.
    + intros c Hc W. rewrite W, orb_true_r, negb_true_iff. split; [now apply Named|easy].
    + rewrite how_many_count, (count_split unnamed seated).
      rewrite !(count_ext (fun c => unnamed c && _) _ _ (fun c _ => andb_comm _ _)).
      unfold unnamed in *. lia.
    + intros b c [Hb%in_candidates [Sb _]%andb_prop]%filter_In
      [Hc%in_candidates [Sc%negb_true_iff _]%andb_prop]%filter_In.
      specialize (Top b c Hb Hc Sb Sc). unfold key in *. lia.
Qed.

(** * The two ceilings *)

Definition rising_side (n : nat) (s : separation) (blocs : list (nat * list Z)) (ceiling : Z)
    : side :=
  side_of (best_bases n (rising s)) ceiling (point_unit s) blocs.

Definition sinking_side (n : nat) (r : rule) (may_stop : bool) (s : separation) blocs (ceiling : Z)
    : side :=
  side_of (best_bases n (sinking s)) ceiling (- point_unit s)
    (map_counted (floors r may_stop) blocs).

Theorem one_side_passes e t won a blocs up down :
  let s := separation_of (size e) t a (wishes_of (size e) won a) (score e) in
  tells_winners e (seats t) won ->
  forallb (is_provable (size e) (scoring e) (truncate t)) (map snd blocs) = true ->
  can e t (Adds blocs) a -> up + down < 1 ->
  dealable (rising_side (size e) s blocs up) \/
    dealable (sinking_side (size e) (scoring e) (truncate t) s blocs down).
Proof.
  intros s Won Provable (total & Outcome & (seated & Top & Fulfils)%(achieved_by e t won a Won))
    Ceilings.
  destruct (added_spreads _ _ _ _ seated Provable Outcome) as (ballots & Spreads & Wide).
  pose proof (wider_gaps _ _ _ _ _ _ _ Top Wide) as Top'.
  destruct (aim_separates e t won a _ _ seated Won Top' Fulfils)
    as (Unit & Rising & Sinking & Apart).
  fold s in Unit, Rising, Sinking, Apart. apply threshold in Apart as (cutoff & Above & Below).
  destruct (Z_lt_le_dec up cutoff); [left|right].
  - apply (side_is_dealable e _ seated _ _ _ ballots Rising); [|intros c ?%Above; lia].
    eapply Forall2_weaken; [exact Spreads|]. intros f own _ _ (values & P & Up & _).
    apply (fits_under_trans _ (map (Z.mul (point_unit s)) values));
      [apply fits_under_perm; now rewrite <- P, map_map|].
    apply fits_under_pointwise, Forall2_maps. eapply Forall2_weaken; [exact Up|]. intros. nia.
  - apply (side_is_dealable e _ _ _ _ _ ballots Sinking); [|intros c ?%Below; lia].
    rewrite one_by_one_map, Forall2_map_r.
    eapply Forall2_weaken; [exact Spreads|]. intros f own _ _ (values & P & _ & Down).
    apply (fits_under_trans _ (map (Z.mul (- point_unit s)) values));
      [apply fits_under_perm; now rewrite <- P, map_map|].
    apply fits_under_pointwise, Forall2_maps. clear - Down Unit.
    induction Down; constructor; [nia|easy].
Qed.

Record ceilings := { up : Z; up_proof : side_proof; down : Z; down_proof : side_proof }.

Definition check_added (n : nat) (r : rule) (t : terms) (s : separation) blocs (c : ceilings)
    : bool :=
  require (up c + down c <? 1) "the two ceilings leave room for the outsiders to pass"
  && spend (10 * Z.of_nat (n * S (length blocs))) (fun _ =>
       within "for the outsiders" (fun _ => check_side (rising_side n s blocs (up c)) (up_proof c))
       && within "for the winners" (fun _ =>
         check_side (sinking_side n r (truncate t) s blocs (down c)) (down_proof c))).

Theorem check_added_sound e t won a blocs c :
  tells_winners e (seats t) won ->
  forallb (is_provable (size e) (scoring e) (truncate t)) (map snd blocs) = true ->
  check_added (size e) (scoring e) t
    (separation_of (size e) t a (wishes_of (size e) won a) (score e)) blocs c = true ->
  ~ can e t (Adds blocs) a.
Proof.
  unfold check_added. intros Won Provable H Can. passed H. passed H0.
  destruct (one_side_passes e t won a blocs (up c) (down c) Won Provable Can); [lia| |].
  - now apply check_side_sound in H0.
  - now apply check_side_sound in H1.
Qed.
