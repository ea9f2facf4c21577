(** What the coalition wants, and the three tie-breaks as one.

    Give each candidate a *key*: the total times a unit, plus a *rank* that is less than the unit.
    With the right ranks, an aim is achieved exactly when any one committee with the highest keys
    meets it ([achieves_iff]). So one sort decides, however many ties there are. *)

From Unseat Require Export Committees.

(** An aim, in a form that is quick to test. [liking] is from 0 to [most_liking]. *)
Record wishes := {
  wanted : candidate -> bool;
  unwanted : candidate -> bool;
  newcomer : candidate -> bool;
  newcomers : nat;
  liking : candidate -> Z;
  most_liking : Z
}.

Definition wishes_of (n : nat) (won : candidate -> bool) (a : aim) : wishes :=
  match a with
  | Level l =>
      {| wanted _ := false; unwanted _ := false; newcomer c := negb (won c); newcomers := l;
         liking c := Z.b2z (negb (won c)); most_liking := 1 |}
  | Goal seat remove strong =>
      let seat := members n seat in
      let remove := members n remove in
      let fixed c := strong && negb (is_member seat c) && negb (is_member remove c) in
      let yes c := is_member seat c || fixed c && won c in
      let no c := is_member remove c || fixed c && negb (won c) in
      {| wanted := yes; unwanted := no; newcomer c := negb (won c); newcomers := 0;
         liking c := 1 + Z.b2z (yes c) - Z.b2z (no c); most_liking := 2 |}
  end.

Definition fulfils (n : nat) (w : wishes) (seated : candidate -> bool) : bool :=
  forallb (fun c => implb (wanted w c) (seated c) && implb (unwanted w c) (negb (seated c)))
    (seq 0 n)
  && (newcomers w <=? count (fun c => seated c && newcomer w c) (seq 0 n))%nat.

Definition tie_rank (n : nat) (tie : tie_break) (w : wishes) (c : candidate) : Z :=
  match tie with
  | Against => most_liking w - liking w c
  | Index => Z.of_nat n - 1 - Z.of_nat c
  | Favour => liking w c
  end.

Definition key_unit (n : nat) (tie : tie_break) : Z :=
  match tie with Index => Z.of_nat n | _ => 3 end.

Definition key (n : nat) (tie : tie_break) (w : wishes) (total : candidate -> Z) (c : candidate)
    : Z :=
  key_unit n tie * total c + tie_rank n tie w c.

Definition is_met (n : nat) (t : terms) (w : wishes) (total : candidate -> Z) : bool :=
  fulfils n w (is_member (best n (seats t) (key n (final_ties t) w total))).

Definition question_of (n : nat) (t : terms) (w : wishes) : question :=
  {| committee_size := seats t; rank := tie_rank n (final_ties t) w;
     inside := filter (wanted w) (seq 0 n); outside := filter (unwanted w) (seq 0 n);
     is_outsider := newcomer w; level := newcomers w |}.

Lemma fulfils_iff e w seated : fulfils (size e) w seated = true <->
  (forall c, (c < size e)%nat -> (wanted w c = true -> seated c = true) /\
    (unwanted w c = true -> seated c = false))
  /\ (newcomers w <= how_many e (fun c => seated c && newcomer w c))%nat.
Proof.
  unfold fulfils. rewrite andb_true_iff, forallb_forall, Nat.leb_le. apply and_iff_compat_r.
  split; intros H c Hc%in_candidates; specialize (H c Hc);
    destruct (wanted w c), (unwanted w c), (seated c); simpl in *; intuition.
Qed.

Lemma fulfils_ext e w p q : (forall c, (c < size e)%nat -> p c = q c) ->
  fulfils (size e) w p = true -> fulfils (size e) w q = true.
Proof.
  rewrite !fulfils_iff. intros E [H L]. split.
  - intros c Hc. rewrite <- E; auto.
  - erewrite how_many_ext; [exact L|]. intros c Hc. simpl. now rewrite E.
Qed.

(** [won] tells the honest winners for k seats. *)
Definition tells_winners (e : election) (k : nat) (won : candidate -> bool) : Prop :=
  (k <= size e)%nat /\ forall c, (c < size e)%nat -> won c = winner e k c.

Section OneAim.
  Context (e : election) (t : terms) (won : candidate -> bool) (a : aim).
  Hypothesis winners : tells_winners e (seats t) won.
  Let n := size e.
  Let k := seats t.
  Let w := wishes_of n won a.
  Let tie := final_ties t.

  Lemma fulfils_meets seated : fulfils n w seated = true <-> meets e k a seated.
  Proof using All.
    destruct winners as [_ Hwon]. unfold n, w, k. rewrite fulfils_iff.
    destruct a as [l|seat remove strong]; simpl.
    - rewrite (how_many_ext e _ (fun c => seated c && negb (winner e (seats t) c))); [easy|].
      intros c Hc. now rewrite Hwon.
    - split; [intros [H _]|intros H; split; [|lia]]; intros c Hc; specialize (H c Hc); revert H;
        rewrite !is_member_spec, Hwon, <- !among_In by easy;
        destruct (among seat c), (among remove c), strong, (winner e (seats t) c), (seated c);
        simpl; intuition congruence.
  Qed.

  Lemma rank_range c : (c < n)%nat -> 0 <= tie_rank n tie w c < key_unit n tie.
  Proof using -winners.
    assert (0 <= liking w c <= most_liking w /\ most_liking w <= 2).
    { unfold w. destruct a; cbn [wishes_of liking most_liking].
      - destruct (negb _); simpl; lia.
      - destruct (_ || _), (_ || _); simpl; lia. }
    destruct tie; simpl; lia.
  Qed.

  Lemma key_order total b c : (b < n)%nat -> (c < n)%nat ->
    key n tie w total b <= key n tie w total c ->
    total b < total c \/ total b = total c /\ tie_rank n tie w b <= tie_rank n tie w c.
  Proof using -winners.
    intros Hb%rank_range Hc%rank_range. unfold key.
    destruct (Z.lt_trichotomy (total b) (total c)) as [?|[?|?]]; nia.
  Qed.

  Lemma top_by_key_is_top total seated :
    top_committee e k (key n tie w total) seated -> top_committee e k total seated.
  Proof using -winners.
    intros [Hk H]. split; [easy|]. intros b c Hb Hc Sb Sc.
    pose proof (key_order total c b Hc Hb (H b c Hb Hc Sb Sc)). lia.
  Qed.

  (** A committee that the coalition likes no less serves it as well. *)
  Lemma liked_more p q :
    how_many e p = how_many e q -> weigh e (liking w) p <= weigh e (liking w) q ->
    fulfils n w p = true -> fulfils n w q = true.
  Proof using -winners.
    unfold n. rewrite !fulfils_iff. intros Same More [H L]. unfold w in *.
    destruct a as [l|seat remove strong].
    - split; [easy|]. simpl in *. rewrite L. apply Nat2Z.inj_le.
      rewrite !how_many_count, !count_sum.
      assert (E : forall s, sum_of (fun c => Z.b2z (s c && negb (won c))) (candidates e)
                            = weigh e (fun c => Z.b2z (negb (won c))) s).
      { intros s. apply sum_map_ext. intros c _. now destruct (s c), (won c). }
      now rewrite !E.
    - split; [|simpl; lia]. set (g := wishes_of n won _) in *.
      set (wish c := Z.b2z (wanted g c) - Z.b2z (unwanted g c)).
      rewrite !(weigh_linear e 1 0 1 wish wish (liking g)), Same in More
        by (intros; unfold wish; cbn [g wishes_of liking wanted unwanted]; lia).
      clearbody g. intros c Hc.
      assert (E : Z.b2z (q c) * wish c = Z.b2z (p c) * wish c).
      { apply (sum_tight (fun c => Z.b2z (q c) * wish c) (fun c => Z.b2z (p c) * wish c)
        (candidates e));
          [|unfold weigh in More; lia|now apply in_candidates].
        intros d Hd%in_candidates%H. unfold wish.
        destruct (wanted g d), (unwanted g d), (p d), (q d); simpl; intuition (lia || congruence). }
      specialize (H c Hc). unfold wish in E.
      destruct (wanted g c), (unwanted g c), (p c), (q c); simpl in E; intuition congruence.
  Qed.

  (** Of all top committees, one with the highest keys has the highest sum of ranks. *)
  Lemma ranks_weigh_most total seated other :
    top_committee e k (key n tie w total) seated -> top_committee e k total other ->
    weigh e (tie_rank n tie w) other <= weigh e (tie_rank n tie w) seated.
  Proof using -winners.
    intros Top Other. pose proof (top_weighs_most _ _ _ _ other Top (proj1 Other)) as Keys.
    pose proof (top_weighs_most _ _ _ _ seated Other (proj1 Top)) as Totals.
    rewrite !(weigh_linear e (key_unit n tie) 1 0 total (tie_rank n tie w) (key n tie w total)) in
      Keys
      by (intros; unfold key; lia).
    assert (0 <= key_unit n tie) by (destruct tie; simpl; lia). nia.
  Qed.

  Theorem achieves_iff total seated : top_committee e k (key n tie w total) seated ->
    achieves e t a total <-> fulfils n w seated = true.
  Proof using All.
    intros Top. pose proof (top_by_key_is_top _ _ Top) as IsTop.
    pose proof (fun other => ranks_weigh_most total seated other Top) as Ranks.
    unfold achieves. fold k tie. destruct tie.
    - split; [intros H; now apply fulfils_meets, H|]. intros H other Other.
      assert (Same : how_many e seated = how_many e other) by (destruct Top, Other; congruence).
      apply fulfils_meets, (liked_more seated); try easy. specialize (Ranks other Other).
      rewrite !(weigh_linear e (-1) 0 (most_liking w) (liking w) (liking w) (tie_rank n Against w)),
        Same in Ranks
        by (intros; cbn [tie_rank]; lia).
      lia.
    - rewrite <- fulfils_meets. pose proof (top_is_elected e k total seated Top) as E.
      split; apply fulfils_ext; intros; now rewrite E.
    - split; [|exists seated; now rewrite <- fulfils_meets].
      intros (other & Other & H%fulfils_meets). apply (liked_more other); [|now apply Ranks|easy].
      destruct Top, Other; congruence.
  Qed.

  Theorem is_met_iff total : achieves e t a total <-> is_met n t w total = true.
  Proof using All. apply achieves_iff, best_is_top, winners. Qed.

  Lemma achieved_by total : achieves e t a total ->
    exists seated, top_committee e k (key n tie w total) seated /\ fulfils n w seated = true.
  Proof using All.
    intros H%is_met_iff. eexists. split; [apply best_is_top, winners|exact H].
  Qed.

  Theorem refuted_cannot who : refuted e (truncate t) who (question_of n t w) -> ~ can e t who a.
  Proof using All.
    intros R (total & Outcome & (seated & [Hk Top] & [H L]%fulfils_iff)%achieved_by).
    apply (R total seated Outcome). split; simpl; try easy.
    - intros b c Hb Hc Sb Sc. apply key_order; auto.
    - intros c [Hc%in_candidates W]%filter_In. split; [easy|]. now apply H.
    - intros c [Hc%in_candidates W]%filter_In. split; [easy|]. now apply H.
  Qed.

  (** Only the gaps between the seated and the others matter, and wider gaps do no harm. *)
  Lemma wider_gaps total total' seated :
    top_committee e k (key n tie w total) seated ->
    (forall b c, (b < n)%nat -> (c < n)%nat -> seated b = true -> seated c = false ->
       total b - total c <= total' b - total' c) ->
    top_committee e k (key n tie w total') seated.
  Proof using -winners.
    intros [Hk Top] H. split; [easy|]. intros b c Hb Hc Sb Sc.
    specialize (Top b c Hb Hc Sb Sc). specialize (H b c Hb Hc Sb Sc).
    pose proof (rank_range b Hb). unfold key in *. nia.
  Qed.
End OneAim.

(** * Aims that follow from others, and from places *)

Lemma lower_level e t who l l' : (l' <= l)%nat -> can e t who (Level l) -> can e t who (Level l').
Proof.
  intros Le (total & Outcome & H). exists total. split; [easy|]. unfold achieves in *.
  destruct (final_ties t); simpl in *.
  - intros seated ?%H. lia.
  - lia.
  - destruct H as (seated & ? & ?). exists seated. split; [easy|lia].
Qed.

Lemma placed_is_seated e k stop_early total c : (k <= size e)%nat -> (c < size e)%nat ->
  (place e total c <= k)%nat ->
    achieves e (Build_terms k Favour stop_early) (Goal [c] [] false) total.
Proof.
  intros Hk Hc Place.
  destruct (best_is_top e k (fun d => 2 * total d + Z.b2z (d =? c)%nat) Hk) as [Filled Top].
  set (seated := is_member _) in *. exists seated. split; [split; [easy|]|].
  - intros a b Ha Hb Sa Sb. specialize (Top a b Ha Hb Sa Sb).
    destruct (a =? c)%nat, (b =? c)%nat; cbn [Z.b2z] in Top; lia.
  - intros d _. repeat split; try easy. intros [<-|[]]. destruct (seated c) eqn:Sc; [easy|].
    enough (how_many e seated <= how_many e (fun d => (total c <? total d)%Z))%nat
      by (unfold place in *; lia).
    apply count_le. intros a Ha%in_candidates Sa. specialize (Top a c Ha Hc Sa Sc).
    rewrite Nat.eqb_refl in Top.
    destruct (Nat.eqb_spec a c); [congruence|]. cbn [Z.b2z] in Top. lia.
Qed.

Lemma unplaced_is_unseated e k stop_early total c : (c < size e)%nat ->
  (k < place e total c)%nat ->
    achieves e (Build_terms k Against stop_early) (Goal [] [c] false) total.
Proof.
  intros Hc Place seated [Filled Top] d _. repeat split; try easy. intros [<-|[]].
  destruct (seated c) eqn:Sc; [|easy].
  enough (how_many e (fun d => (total c <? total d)%Z) < how_many e seated)%nat
    by (unfold place in *; simpl in *; lia).
  apply (count_lt _ _ _ c); [|now apply in_candidates|lia|easy].
  intros a Ha%in_candidates Ahead. destruct (seated a) eqn:Sa; [easy|].
  specialize (Top c a Hc Ha Sc Sa). lia.
Qed.
