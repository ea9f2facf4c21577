(** What added ballots can hand out, with no regard to who gets it. *)

From Unseat Require Export Aims Completion.
From Unseat.Added Require Export Ladders.

(** Whether a ballot does best to rank only those whom it helps. *)
Definition does_stop_early (r : rule) (may_stop : bool) : bool :=
  may_stop && match ties r, unranked r with Low, _ | _, Zero => true | _, _ => false end.

(** For each place, the least that a ballot can give in its stead. *)
Definition floors (r : rule) (may_stop : bool) (own : list Z) : list Z :=
  if does_stop_early r may_stop
  then let least := match unranked r with Zero => 0 | Last => last own 0 end in
       map (fun _ => least) own
  else own.

(** The conventions under which the arguments here hold. *)
Definition is_provable (n : nat) (r : rule) (may_stop : bool) (own : list Z) : bool :=
  require (length own =? n)%nat "points and scores differ in length"
  && require (is_falling own) "the points rise"
  && require (negb may_stop || match unranked r, ties r with
                               | Zero, _ => 0 <=? last own 0
                               | Last, Average => false
                               | _, _ => true
                               end)
             "under these conventions, nothing is proven of ballots that stop early".

Definition spreads (e : election) (may_stop : bool) (f : candidate -> Z) (own : list Z) : Prop :=
  exists values, Permutation (map f (candidates e)) values /\
    Forall2 Z.le values own /\ Forall2 Z.le (floors (scoring e) may_stop own) values.

Definition widens (e : election) (seated : candidate -> bool) (f g : candidate -> Z) : Prop :=
  forall a b, (a < size e)%nat -> (b < size e)%nat -> seated a = true -> seated b = false ->
    f a - f b <= g a - g b.

Lemma Forall2_le_refl l : Forall2 Z.le l l.
Proof. apply Forall2_same. lia. Qed.

Lemma cast_spreads e may_stop own order : is_provable (size e) (scoring e) may_stop own = true ->
  castable e (does_stop_early (scoring e) may_stop) order ->
    spreads e may_stop (cast e own order) own.
Proof.
  intros H [Distinct Complete]. unfold is_provable in H. passed H.
  apply Nat.eqb_eq in H. apply is_falling_sound in H1.
  eexists. split; [now apply cast_values|]. unfold floors. destruct (does_stop_early _ _) eqn:Stops.
  - set (least := match unranked (scoring e) with Zero => 0 | Last => last own 0 end).
    unfold does_stop_early in Stops. apply andb_prop in Stops as [-> Stops].
    assert (Least : forall p, In p own -> least <= p).
    { intros p ?%falling_bounds; [|easy]. unfold least. destruct (unranked _); simpl in H0; lia. }
    rewrite (map_ext_in _ (fun _ => least)).
    + clearbody least. rewrite <- (firstn_skipn (length order) own) at 3 4. rewrite map_app.
      split; apply Forall2_app; try apply Forall2_le_refl;
        [rewrite <- (map_id (skipn _ _)) at 2|rewrite <- (map_id (firstn _ _)) at 2];
        apply Forall2_maps, Forall2_same; intros p Hp; apply Least;
        [now apply skipn_incl in Hp|now apply firstn_incl in Hp].
    + intros p Hp. unfold leftover, least. simpl. destruct (unranked _); [|easy].
      destruct (ties _); try easy.
      simpl. rewrite <- (firstn_skipn (length order) own) at 2.
      destruct (exists_last (l := skipn (length order) own)) as (l & z & ->);
        [now intros E; rewrite E in Hp|].
      now rewrite app_assoc, !last_last.
  - rewrite Complete, <- H, firstn_all, skipn_all, app_nil_r by easy. split; apply Forall2_le_refl.
Qed.

Lemma best_spread e may_stop own order seated :
  is_provable (size e) (scoring e) may_stop own = true ->
  castable e may_stop order -> exists f, spreads e may_stop f own /\
    widens e seated (cast e own order) f.
Proof.
  intros Provable Castable.
  destruct (bool_dec (does_stop_early (scoring e) may_stop) may_stop) as [E|E].
  - exists (cast e own order). split; [apply cast_spreads; now rewrite ?E|now intros a b].
  - exists (cast e own (seated_first e seated order)). destruct Castable as [Distinct _].
    split; [now apply cast_spreads, seated_first_castable|].
    unfold is_provable, does_stop_early in *. passed Provable. intros a b Ha Hb Sa Sb.
    apply seated_first_gaps; auto using is_falling_sound; try (now apply Nat.eqb_eq);
      now destruct may_stop, (ties _), (unranked _).
Qed.

Lemma added_spreads e may_stop blocs total seated :
  forallb (is_provable (size e) (scoring e) may_stop) (map snd blocs) = true ->
  outcome e may_stop (Adds blocs) total ->
  exists ballots, Forall2 (spreads e may_stop) ballots (one_by_one blocs) /\
                  widens e seated total (fun c => score e c + received ballots c).
Proof.
  intros Provable (removed & kept & added & _ & Castable & [-> Owns] & Total).
  assert (All : forall own, In own (one_by_one blocs) ->
    is_provable (size e) (scoring e) may_stop own = true).
  { rewrite forallb_forall in Provable. now intros own ?%one_by_one_In%Provable. }
  rewrite <- Owns in *.
  assert (G : exists ballots, Forall2 (spreads e may_stop) ballots (map fst added) /\
    widens e seated (fun c => sum_of (fun '(own, order) => cast e own order c) added)
      (received ballots)).
  { clear - All Castable. induction added as [|[own order] added IH];
    [exists []; split; [constructor|now intros a b]|].
    inversion Castable; subst. destruct IH as (ballots & ? & Rest); [easy|simpl in All; auto|].
    destruct (best_spread e may_stop own order seated) as (f & ? & One);
      [apply All; now left|easy|].
    exists (f :: ballots). split; [now constructor|]. intros a b Ha Hb Sa Sb.
    specialize (Rest a b Ha Hb Sa Sb). specialize (One a b Ha Hb Sa Sb). unfold received in *.
    simpl in *. lia. }
  destruct G as (ballots & ? & Wide). exists ballots. split; [easy|]. intros a b Ha Hb Sa Sb.
  specialize (Wide a b Ha Hb Sa Sb). rewrite !Total by easy. unfold tally. simpl in *. lia.
Qed.

(** * More voters can do as much *)

Lemma one_more_voter e t won a m :
  tells_winners e (seats t) won ->
    is_provable (size e) (scoring e) (truncate t) (points (scoring e)) = true ->
  can e t (voters e Add m) a -> can e t (voters e Add (S m)) a.
Proof.
  intros Won H (total & Outcome & (seated & Top & Fulfils)%(achieved_by e t won a Won)).
  unfold is_provable in H. passed H. apply Nat.eqb_eq in H. apply is_falling_sound in H1.
  assert (Nobody : distinct_candidates e []) by (split; [constructor|easy]).
  set (own := points (scoring e)) in *. set (order := seated_first e seated []).
  exists (fun c => total c + cast e own order c). split.
  - destruct Outcome as (removed & kept & added & P & Castable & [-> Owns] & Total).
    exists [], kept, ((own, order) :: added). repeat split; [easy| | |].
    + constructor; [now apply seated_first_castable|easy].
    + cbn [map]. now rewrite Owns.
    + intros c Hc. rewrite Total by easy. simpl. lia.
  - apply (achieves_iff e t won a Won _ seated); [|easy]. apply (wider_gaps _ _ _ _ total); [easy|].
    intros b c Hb Hc Sb Sc.
    destruct (seated_first_gaps e own seated [] Nobody H H1 b c Hb Hc Sb Sc) as [Gap _].
    fold order in Gap. lia.
Qed.

(** * No number is enough, if every ballot gives everyone the same *)

Definition is_flat (r : rule) (may_stop : bool) : bool :=
  let same := hd 0 (points r) in forallb (Z.eqb same) (points r ++ floors r may_stop (points r)).

Lemma flat_changes_nothing e t won a m :
  tells_winners e (seats t) won ->
    is_provable (size e) (scoring e) (truncate t) (points (scoring e)) = true ->
  is_flat (scoring e) (truncate t) = true -> can e t (voters e Add m) a -> achieves e t a (score e).
Proof.
  intros Won Provable Flat (total & Outcome & (seated & Top & Fulfils)%(achieved_by e t won a Won)).
  destruct (added_spreads e (truncate t) [(m, points (scoring e))] total seated)
    as (ballots & Spreads & Wide);
    [simpl; now rewrite Provable|easy|].
  apply (achieves_iff e t won a Won _ seated); [|easy]. apply (wider_gaps _ _ _ _ total); [easy|].
  unfold is_flat in Flat. rewrite forallb_forall in Flat. set (same := hd 0 _) in Flat.
  assert (Same : forall c, (c < size e)%nat ->
    received ballots c = sum_of (fun _ => same) (one_by_one [(m, points (scoring e))])).
  { intros c Hc%in_candidates. apply Forall2_sum_eq. eapply Forall2_weaken; [exact Spreads|].
    intros f own _ [<-|[]]%one_by_one_In (values & P & Up & Down). cbn [snd] in *.
    apply (in_map f) in Hc. rewrite P in Hc. apply (In_nth _ _ 0) in Hc as (i & Hi & <-).
    pose proof (Forall2_length _ _ _ Up). pose proof (Forall2_length _ _ _ Down).
    pose proof (Forall2_nth _ _ _ 0 0 Up i). pose proof (Forall2_nth _ _ _ 0 0 Down i).
    assert (same =? nth i (points (scoring e)) 0 = true)
      by (apply Flat, in_or_app; left; apply nth_In; lia).
    assert (same =? nth i (floors (scoring e) (truncate t) (points (scoring e))) 0 = true)
      by (apply Flat, in_or_app; right; apply nth_In; lia).
    lia. }
  intros b c Hb Hc Sb Sc. specialize (Wide b c Hb Hc Sb Sc). cbv beta in Wide.
  rewrite !Same in Wide by easy. lia.
Qed.
