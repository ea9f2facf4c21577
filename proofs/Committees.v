(** Top committees: how to find one, what they share, and the one with the lowest indices. *)

From Unseat Require Export Ballots Sorting.

Lemma how_many_count e test : how_many e test = count test (candidates e).
Proof. reflexivity. Qed.

Lemma how_many_ext e p q : (forall c, (c < size e)%nat -> p c = q c) -> how_many e p = how_many e q.
Proof. intros H. apply count_ext. intros c ?%in_candidates. auto. Qed.

Lemma top_committee_ext e k f g seated : (forall c, (c < size e)%nat -> f c = g c) ->
  top_committee e k f seated -> top_committee e k g seated.
Proof. intros E [Hk H]. split; [easy|]. intros a b Ha Hb. rewrite <- !E by easy. auto. Qed.

(** * Finding one *)

Definition standings (n : nat) (key : candidate -> Z) : list candidate :=
  map snd (sort_by fst (map (fun c => (key c, c)) (seq 0 n))).

Lemma standings_perm n key : Permutation (standings n key) (seq 0 n).
Proof. unfold standings. rewrite sort_by_perm, map_map. simpl. now rewrite map_id. Qed.

Definition best (n k : nat) (key : candidate -> Z) : table (list unit) :=
  members n (firstn k (standings n key)).

Lemma best_is_top e k key :
  (k <= size e)%nat -> top_committee e k key (is_member (best (size e) k key)).
Proof.
  intros Hk. unfold best. set (order := standings (size e) key).
  set (keyed := map (fun c => (key c, c)) (candidates e)).
  assert (P : Permutation order (candidates e)) by apply standings_perm.
  assert (S : sorted_by key order).
  { assert (K : Forall (fun p => fst p = key (snd p)) (sort_by fst keyed)).
    { rewrite sort_by_perm. apply Forall_map, Forall_forall. easy. }
    unfold order, standings. fold (candidates e) keyed.
    induction (sort_by_sorted fst keyed) as [|p l _ IH Hp]; constructor; inversion K; subst;
      [now apply IH|].
    apply Forall_map. eapply Forall_impl; [|exact (Forall_and Hp H2)]. simpl. lia. }
  assert (D : NoDup order) by (rewrite P; apply candidates_NoDup).
  rewrite <- (firstn_skipn k order) in S, D. apply NoDup_app_iff in D as (_ & _ & D). split.
  - rewrite (how_many_ext _ _ (among (firstn k order))) by apply is_member_spec.
    rewrite how_many_count, <- (count_perm _ _ _ P). rewrite <- (firstn_skipn k order) at 2.
    rewrite count_app, count_all, count_none, firstn_length, (Permutation_length P),
      candidates_length.
    + lia.
    + intros c Hc. apply among_not_In. intros ?%D. easy.
    + apply among_In.
  - intros a b Ha Hb. rewrite !is_member_spec, among_In, among_not_In by easy. intros Ia Ib.
    apply (sorted_app key _ _ S); [easy|].
    apply in_candidates in Hb. rewrite <- P, <- (firstn_skipn k order), in_app_iff in Hb. tauto.
Qed.

(** * A top committee has the highest sum *)

Definition weigh (e : election) (f : candidate -> Z) (seated : candidate -> bool) : Z :=
  sum_of (fun c => Z.b2z (seated c) * f c) (candidates e).

Lemma weigh_linear e a b d f g h seated : (forall c, h c = a * f c + b * g c + d) ->
  weigh e h seated = a * weigh e f seated + b * weigh e g seated + d * Z.of_nat (how_many e seated).
Proof.
  intros H. unfold weigh. rewrite how_many_count, count_sum, <- !sum_map_scale, <- !sum_map_add.
  apply sum_map_ext. intros c _. rewrite H. ring.
Qed.

Lemma top_weighs_most e k f seated other :
  top_committee e k f seated -> how_many e other = k -> weigh e f other <= weigh e f seated.
Proof.
  intros [Hk H] Ho.
  destruct (threshold f f (filter seated (candidates e))
    (filter (fun c => negb (seated c)) (candidates e)))
    as (t & Hin & Hout).
  { intros a b. rewrite !filter_In, !in_candidates, negb_true_iff. intuition. }
  assert (G : weigh e (fun c => f c - t) other <= weigh e (fun c => f c - t) seated).
  { apply sum_map_le. intros c Hc. specialize (Hin c). specialize (Hout c). rewrite filter_In in *.
    destruct (seated c), (other c); cbn [Z.b2z negb] in *; intuition lia. }
  rewrite !(weigh_linear e 1 0 (- t) f f (fun c => f c - t)), Hk, Ho in G by lia. lia.
Qed.

(** * The lowest indices *)

(** A key orders the candidates by total, and then by index. *)
Definition index_key (n : nat) (total : candidate -> Z) (c : candidate) : Z :=
  Z.of_nat n * total c + (Z.of_nat n - 1 - Z.of_nat c).

Lemma top_is_elected e k total seated : top_committee e k (index_key (size e) total) seated ->
  forall c, (c < size e)%nat -> seated c = elected e k total c.
Proof.
  intros [Hk H] c Hc. unfold elected. set (key := index_key (size e) total) in *.
  rewrite (how_many_ext _ _ (fun d => key c <? key d)).
  2:{ intros d Hd. apply eq_true_iff_eq. unfold key, index_key.
      rewrite orb_true_iff, andb_true_iff, !Z.ltb_lt, Z.eqb_eq, Nat.ltb_lt. nia. }
  rewrite <- Hk, !how_many_count. symmetry. destruct (seated c) eqn:Sc.
  - apply Nat.ltb_lt, (count_lt _ _ _ c); [|now apply in_candidates|lia|easy].
    intros d Hd%in_candidates Ahead. destruct (seated d) eqn:Sd; [easy|].
    specialize (H c d Hc Hd Sc Sd). lia.
  - apply Nat.ltb_ge, count_le. intros d Hd%in_candidates Sd. specialize (H d c Hd Hc Sd Sc).
    assert (c <> d) by congruence. unfold key, index_key in *.
    destruct (Z.lt_trichotomy (total c) (total d)) as [?|[?|?]]; apply Z.ltb_lt; nia.
Qed.

Definition elect (n k : nat) (total : candidate -> Z) : table (list unit) :=
  best n k (index_key n total).

Lemma elect_spec e k total c : (k <= size e)%nat -> (c < size e)%nat ->
  is_member (elect (size e) k total) c = elected e k total c.
Proof. intros Hk. now apply top_is_elected, best_is_top. Qed.

(** The elected, best first. *)
Definition leaders (n k : nat) (total : candidate -> Z) : list candidate :=
  firstn k (standings n (index_key n total)).

Lemma leaders_spec e k total : (k <= size e)%nat ->
  Permutation (leaders (size e) k total) (filter (elected e k total) (candidates e)).
Proof.
  intros Hk. apply NoDup_Permutation.
  - apply NoDup_firstn. rewrite standings_perm. apply seq_NoDup.
  - apply NoDup_filter, candidates_NoDup.
  - intros c. assert (In c (leaders (size e) k total) -> In c (candidates e)).
    { intros H%firstn_incl. now rewrite standings_perm in H. }
    enough (In c (candidates e) -> elected e k total c = true <-> In c (leaders (size e) k total))
      by (rewrite filter_In; tauto).
    intros Hc%in_candidates. rewrite <- elect_spec, <- among_In by easy.
    unfold elect, best. now rewrite is_member_spec.
Qed.

Lemma elected_ext e k f g c : (forall d, (d < size e)%nat -> f d = g d) -> (c < size e)%nat ->
  elected e k f c = elected e k g c.
Proof. intros E Hc. unfold elected. f_equal. apply how_many_ext. intros d Hd. now rewrite !E. Qed.

Lemma winners_fill_the_seats e k : (k <= size e)%nat -> how_many e (winner e k) = k.
Proof.
  intros Hk. rewrite <- (how_many_ext e (is_member (elect (size e) k (score e)))).
  - now apply best_is_top.
  - intros c. now apply elect_spec.
Qed.
