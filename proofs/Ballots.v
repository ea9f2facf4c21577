(** What a ballot is worth, worked out for all candidates at once, and facts about cast ballots. *)

From Unseat Require Export Lists Table Budget Question.

Lemma in_candidates e c : In c (candidates e) <-> (c < size e)%nat.
Proof. unfold candidates. rewrite in_seq. lia. Qed.

Lemma candidates_length e : length (candidates e) = size e.
Proof. apply seq_length. Qed.

Lemma candidates_NoDup e : NoDup (candidates e).
Proof. apply seq_NoDup. Qed.

(** * Any ballot *)

(** What the unranked get, if the places left have the points [free]. *)
Definition leftover (r : rule) (free : list Z) : Z := earned r free [] 0%nat.

(** The points of each ranked candidate, and those of the unranked. *)
Fixpoint shares (r : rule) (free : list Z) (groups : list (list candidate))
    : list (candidate * Z) * Z :=
  match groups with
  | [] => ([], leftover r free)
  | group :: later =>
      let each := share (ties r) (firstn (length group) free) in
      let (ranked, others) := shares r (skipn (length group) free) later in
      (map (fun c => (c, each)) group ++ ranked, others)
  end.

Definition ranking_worths (n : nat) (r : rule) (free : list Z) groups : table Z :=
  let (ranked, others) := shares r free groups in
  let given := gather n ranked in tabulate n (fun c => hd others (get [] given c)).

Lemma ranking_worths_spec n r free groups c :
  (c < n)%nat -> get 0 (ranking_worths n r free groups) c = earned r free groups c.
Proof.
  intros Hc. unfold ranking_worths. destruct (shares r free groups) as [ranked others] eqn:E.
  rewrite get_tabulate, get_gather, (proj2 (Nat.ltb_lt _ _) Hc) by easy.
  revert free ranked E.
  induction groups as [|group later IH]; cbn [shares earned]; intros free ranked E.
  - now inversion E.
  - destruct (shares r _ later) as [ranked' others'] eqn:E'. inversion E; subst.
    rewrite <- (IH _ _ E'). generalize (share (ties r) (firstn (length group) free)). clear.
    induction group as [|d group IH]; simpl; [easy|]. now destruct (c =? d)%nat.
Qed.

Definition worths (n : nat) (r : rule) (b : ballot) : table Z :=
  match b with
  | Ranking groups => ranking_worths n r (points r) groups
  | Marks values => table_of values
  end.

Lemma worths_spec n r b c : (c < n)%nat -> get 0 (worths n r b) c = worth r b c.
Proof. destruct b; [apply ranking_worths_spec|easy]. Qed.

Definition is_exact (r : rule) (span : list Z) : bool :=
  match ties r with Average => sum span mod Z.of_nat (length span) =? 0 | _ => true end.

Fixpoint is_whole (r : rule) (free : list Z) (groups : list (list candidate)) : bool :=
  match groups with
  | [] => match unranked r with Last => is_exact r free | Zero => true end
  | group :: later =>
      is_exact r (firstn (length group) free) && is_whole r (skipn (length group) free) later
  end.

Lemma is_whole_sound r groups :
  forall free, is_whole r free groups = true -> no_rounding r free groups.
Proof.
  assert (exact : forall span, is_exact r span = true -> ties r = Average ->
    (Z.of_nat (length span) | sum span)).
  { unfold is_exact. intros span H E. rewrite E in H. apply Z.eqb_eq in H.
    destruct span; [apply Z.divide_0_r|]. apply Z.mod_divide in H; [easy|simpl; lia]. }
  induction groups as [|group later IH]; simpl; intros free H.
  - intros E. rewrite E in H. auto.
  - passed H. auto.
Qed.

Definition is_countable (n : nat) (r : rule) (b : ballot) : bool :=
  match b with
  | Ranking groups =>
      require (length (points r) =? n)%nat "points and scores differ in length"
      && require (are_distinct n (concat groups))
        "a ballot lists an unknown candidate, or one twice"
      && require (is_whole r (points r) groups) "a tie's average is not a whole number of points"
  | Marks values =>
      require (length values =? n)%nat "marks and scores differ in length"
      && require (length (points r) =? 0)%nat "summed marks have no other count"
  end.

Lemma is_countable_sound e r b : is_countable (size e) r b = true -> countable e r b.
Proof.
  destruct b; simpl; intros H; passed H; apply Nat.eqb_eq in H.
  - auto using are_distinct_sound, is_whole_sound.
  - now apply Nat.eqb_eq, length_zero_iff_nil in H0.
Qed.

(** * Points that never rise *)

Fixpoint is_falling (ladder : list Z) : bool :=
  match ladder with a :: (b :: _) as rest => (b <=? a) && is_falling rest | _ => true end.

Lemma is_falling_sound ladder : is_falling ladder = true -> falling ladder.
Proof.
  induction ladder as [|a [|b rest] IH]; intros H i j Hij; [simpl in Hij; lia| |].
  - simpl in Hij. replace j with i by lia. lia.
  - apply andb_prop in H as [Hab H%IH]. cbn [length] in Hij.
    destruct j as [|j], i as [|i]; [lia|lia| |apply (H i j); simpl; lia].
    specialize (H 0%nat j). simpl in *. lia.
Qed.

Lemma last_nth (l : list Z) : last l 0 = nth (length l - 1) l 0.
Proof.
  induction l as [|a [|b l] IH]; try easy. change (last (b :: l) 0 = nth (length l) (b :: l) 0).
  rewrite IH. f_equal. simpl. lia.
Qed.

Lemma falling_bounds ladder p : falling ladder -> In p ladder -> last ladder 0 <= p <= hd 0 ladder.
Proof.
  intros H (i & Hi & <-)%(In_nth _ _ 0). rewrite last_nth.
  replace (hd 0 ladder) with (nth 0 ladder 0) by now destruct ladder. split; apply H; lia.
Qed.

(** * A coalition's ballot *)

Lemma cast_cons e p own d order c :
  cast e (p :: own) (d :: order) c = if (c =? d)%nat then p else cast e own order c.
Proof.
  unfold cast. simpl. destruct (c =? d)%nat; [|easy]. simpl.
  destruct (ties (scoring e)); simpl; rewrite ?Z.div_1_r; lia.
Qed.

Lemma cast_unranked e order c : ~ In c order ->
  forall own, cast e own order c = leftover (scoring e) (skipn (length order) own).
Proof.
  induction order as [|d order IH]; intros H own; [easy|].
  unfold cast in *. simpl in H. cbn [map earned among existsb].
  destruct (Nat.eqb_spec c d); [intuition|]. cbn [orb]. rewrite IH by tauto.
  destruct own; simpl; now rewrite ?skipn_nil.
Qed.

Lemma cast_ranked e order : NoDup order -> forall own, (length order <= length own)%nat ->
  map (cast e own order) order = firstn (length order) own.
Proof.
  induction 1 as [|d order Hd _ IH]; intros [|p own] L; try easy. cbn [map length firstn].
  rewrite cast_cons, Nat.eqb_refl, <- IH by (simpl in L; lia). f_equal.
  apply map_ext_in. intros c Hc. rewrite cast_cons. destruct (Nat.eqb_spec c d); congruence.
Qed.

Lemma cast_at e order : NoDup order -> forall own i c, (length order <= length own)%nat ->
  nth_error order i = Some c -> cast e own order c = nth i own 0.
Proof.
  induction 1 as [|d order Hd _ IH]; intros [|p own] [|i] c L E; try easy; rewrite cast_cons;
    simpl in *.
  - inversion E. now rewrite Nat.eqb_refl.
  - destruct (Nat.eqb_spec c d) as [->|]; [now apply nth_error_In in E|]. apply IH; [lia|easy].
Qed.

(** The candidates are those whom a list names, and the others. *)
Lemma named_and_others e named : distinct_candidates e named ->
  Permutation (candidates e) (named ++ filter (fun c => negb (among named c)) (candidates e)).
Proof.
  intros [Hd Hin]. apply NoDup_Permutation; [apply candidates_NoDup| |].
  - apply NoDup_app_iff. repeat split; [easy|apply NoDup_filter, candidates_NoDup|].
    intros c Hc%among_In. now rewrite filter_In, Hc.
  - intros c. rewrite in_app_iff, filter_In, in_candidates, negb_true_iff, among_not_In.
    destruct (in_dec Nat.eq_dec c named); intuition.
Qed.

(** A cast ballot hands out the first points, and one number to all whom it leaves out. *)
Lemma cast_values e own order : distinct_candidates e order -> length own = size e ->
  let free := skipn (length order) own in
  Permutation (map (cast e own order) (candidates e))
              (firstn (length order) own ++ map (fun _ => leftover (scoring e) free) free).
Proof.
  intros H L free. pose proof (named_and_others e order H) as P.
  pose proof (Permutation_length P) as Ln. rewrite app_length, candidates_length in Ln.
  rewrite P, map_app, cast_ranked by (apply H || lia). apply Permutation_app_head.
  rewrite (map_ext_in _ (fun _ => leftover (scoring e) free)).
  - assert (same : forall A (l : list A) (z : Z), map (fun _ => z) l = repeat z (length l))
      by (induction l; intros; simpl; now f_equal).
    rewrite !same. replace (length free) with (size e - length order)%nat
      by (unfold free; now rewrite skipn_length, L).
    apply Permutation_refl'. f_equal. lia.
  - intros c [_ Hc%negb_true_iff%among_not_In]%filter_In. now apply cast_unranked.
Qed.
