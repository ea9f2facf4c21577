(** Each ballot that a coalition can cast is matched by one that the rules are about.

    Where those left off a ballot get the least that there is, that is the ballot itself. Where
    ties score high, they get more. The ballot is then completed: first the finally seated, then
    the others, each in the ballot's own order. No seated candidate's lead over an unseated shrinks. *)

From Unseat Require Import Ballots Edits.Attack.

(** The fewest points that a cast ballot can give a candidate. *)
Definition least_points (r : rule) (stop_early : bool) : Z :=
  match stop_early, unranked r with true, Zero => 0 | _, _ => last (points r) 0 end.

(** Whether a ballot may leave candidates off, who then get [least_points]. *)
Definition leaves_off (r : rule) (stop_early : bool) : bool :=
  stop_early && match unranked r, ties r with Zero, _ | _, Low => true | _, _ => false end.

Definition points_on (r : rule) (stop_early : bool) (b : new_ballot) (c : candidate) : Z :=
  if (position b c <? ranked b)%nat then nth (position b c) (points r) 0 else least_points r stop_early.

(** * Positions in a list *)

Fixpoint index_in (l : list candidate) (c : candidate) : nat :=
  match l with [] => 0 | d :: rest => if c =? d then 0 else S (index_in rest c) end%nat.

Lemma index_in_finds l c : In c l -> nth_error l (index_in l c) = Some c.
Proof.
  induction l as [|d l IH]; [easy|]. simpl. destruct (Nat.eqb_spec c d) as [->|]; [easy|].
  intros [|]; [congruence|auto].
Qed.

Lemma index_in_below l c : In c l -> (index_in l c < length l)%nat.
Proof. intros H%index_in_finds. apply nth_error_Some. congruence. Qed.

Lemma index_in_front l l' c : In c l -> index_in (l ++ l') c = index_in l c.
Proof.
  induction l as [|d l IH]; [easy|]. simpl. destruct (Nat.eqb_spec c d); [easy|]. intros [|]; [congruence|auto].
Qed.

Lemma index_in_back l l' c : ~ In c l -> index_in (l ++ l') c = (length l + index_in l' c)%nat.
Proof.
  induction l as [|d l IH]; [easy|]. simpl. intros absent.
  destruct (Nat.eqb_spec c d); [intuition|]. now rewrite IH by tauto.
Qed.

Definition seated_first (seated : candidate -> bool) (l : list candidate) : list candidate :=
  filter seated l ++ filter (fun c => negb (seated c)) l.

Lemma seated_first_perm seated l : Permutation (seated_first seated l) l.
Proof.
  unfold seated_first. induction l as [|c l IH]; [easy|]. simpl.
  destruct (seated c); simpl; rewrite <- ?Permutation_middle; now constructor.
Qed.

Lemma seated_move_up seated l c : In c l -> seated c = true ->
  (index_in (seated_first seated l) c <= index_in l c < length l)%nat /\
  (index_in (seated_first seated l) c < length (filter seated l))%nat.
Proof.
  intros Hc status. assert (kept : In c (filter seated l)) by now apply filter_In.
  unfold seated_first. rewrite index_in_front by easy. repeat split; try now apply index_in_below.
  clear Hc kept. induction l as [|d l IH]; [easy|]. simpl.
  destruct (seated d) eqn:?; simpl; destruct (Nat.eqb_spec c d); (congruence || lia).
Qed.

Lemma unseated_move_down seated l c : seated c = false ->
  (index_in l c <= index_in (seated_first seated l) c)%nat /\
  (length (filter seated l) <= index_in (seated_first seated l) c)%nat.
Proof.
  intros status. unfold seated_first. rewrite index_in_back by (rewrite filter_In, status; easy).
  split; [|lia]. induction l as [|d l IH]; [easy|]. simpl.
  destruct (seated d) eqn:?; simpl; destruct (Nat.eqb_spec c d); lia.
Qed.

(** * Ballots *)

Definition orders_everyone (x : nat) (b : new_ballot) : Prop :=
  (forall c, c < x -> position b c < x)%nat /\
  (forall c d, c < x -> d < x -> position b c = position b d -> c = d)%nat.

Lemma list_orders_everyone e l n : Permutation (candidates e) l ->
  orders_everyone (size e) {| position := index_in l; ranked := n |}.
Proof.
  intros all. split; simpl.
  - intros c Hc%in_candidates. rewrite all in Hc. now rewrite <- candidates_length, all; apply index_in_below.
  - intros c d Hc%in_candidates Hd%in_candidates same. rewrite all in Hc, Hd.
    apply index_in_finds in Hc, Hd. congruence.
Qed.

Lemma nth_skipped (l : list Z) n i : nth i (skipn n l) 0 = nth (n + i) l 0.
Proof. revert l. induction n; intros [|a l]; simpl; auto. now destruct i. Qed.

Section Cast.
  Context (e : election) (stop_early : bool) (order : list candidate) (seated : candidate -> bool).
  Let r := scoring e.
  Hypothesis castable_order : castable e stop_early order.
  Hypothesis enough_points : length (points r) = size e.
  Hypothesis points_fall : falling (points r).
  Hypothesis no_average : stop_early = true -> ties r = Average -> unranked r = Zero.

  (** The ballot, and then those whom it leaves off. *)
  Let full := order ++ filter (fun c => negb (among order c)) (candidates e).
  Let everyone_once : Permutation (candidates e) full := named_and_others e order (proj1 castable_order).

  Lemma full_length : length full = size e.
  Proof. now rewrite <- everyone_once, candidates_length. Qed.

  Lemma cast_by_position c : cast e (points r) order c =
    if (index_in full c <? length order)%nat then nth (index_in full c) (points r) 0
    else leftover r (skipn (length order) (points r)).
  Proof.
    pose proof full_length as lengths. unfold full in *. rewrite app_length in lengths.
    destruct (in_dec Nat.eq_dec c order) as [Hc|Hc].
    - rewrite index_in_front, (proj2 (Nat.ltb_lt _ _) (index_in_below _ _ Hc)) by easy.
      apply cast_at; [apply castable_order|lia|now apply index_in_finds].
    - rewrite index_in_back, (proj2 (Nat.ltb_ge _ _)) by (easy || lia). now apply cast_unranked.
  Qed.

  Lemma as_it_stands c : (c < size e)%nat -> leaves_off r stop_early = true \/ stop_early = false ->
    cast e (points r) order c
    = points_on r stop_early {| position := index_in full; ranked := length order |} c.
  Proof.
    intros Hc%(list_orders_everyone e full 0 everyone_once) kind. simpl in Hc.
    rewrite cast_by_position. unfold points_on. simpl. destruct (Nat.ltb_spec (index_in full c) (length order)); [easy|].
    destruct kind as [kind|complete%castable_order]; [|lia].
    unfold leaves_off, least_points, leftover in *. simpl.
    destruct stop_early, (unranked r), (ties r); try easy. simpl.
    rewrite !last_nth, nth_skipped, skipn_length. f_equal. lia.
  Qed.

  Lemma completed s u : (s < size e)%nat -> (u < size e)%nat -> seated s = true -> seated u = false ->
    unranked r = Last -> ties r = High ->
    let b := {| position := index_in (seated_first seated full); ranked := size e |} in
    cast e (points r) order s - cast e (points r) order u <= points_on r stop_early b s - points_on r stop_early b u.
  Proof.
    intros Hs Hu is_in is_out last_place high b.
    destruct (list_orders_everyone e (seated_first seated full) 0) as [placed _];
      [now rewrite seated_first_perm|simpl in placed].
    assert (worth : forall c, cast e (points r) order c = nth (Nat.min (index_in full c) (length order)) (points r) 0).
    { intros c. rewrite cast_by_position. destruct (Nat.ltb_spec (index_in full c) (length order)); [f_equal; lia|].
      unfold leftover. simpl. rewrite last_place, high, Nat.min_r, <- (Nat.add_0_r (length order)), <- nth_skipped by easy.
      rewrite Nat.add_0_r. now destruct (skipn _ _). }
    unfold points_on. simpl. rewrite !worth, !(proj2 (Nat.ltb_lt _ _)) by auto. apply placed in Hu.
    destruct (seated_move_up seated full s) as [up before]; [now rewrite <- everyone_once; apply in_candidates|easy|].
    destruct (unseated_move_down seated full u is_out) as [down after]. rewrite full_length in up.
    set (new_s := index_in (seated_first _ _) s) in *. set (new_u := index_in (seated_first _ _) u) in *.
    set (old_s := Nat.min (index_in full s) _). set (old_u := Nat.min (index_in full u) _).
    pose proof (points_fall new_s old_s). pose proof (points_fall old_u new_u).
    pose proof (points_fall old_u old_s). pose proof (points_fall new_s new_u). lia.
  Qed.

  Theorem cast_is_matched : exists b,
    orders_everyone (size e) b /\ (leaves_off r stop_early = false -> ranked b = size e) /\
    forall s u, (s < size e)%nat -> (u < size e)%nat -> seated s = true -> seated u = false ->
      cast e (points r) order s - cast e (points r) order u
      <= points_on r stop_early b s - points_on r stop_early b u.
  Proof.
    assert ((leaves_off r stop_early = true \/ stop_early = false) \/ unranked r = Last /\ ties r = High)
      as [kind|[last_place high]].
    { unfold leaves_off. clear full everyone_once castable_order.
      destruct stop_early, (unranked r), (ties r); auto. now specialize (no_average eq_refl eq_refl). }
    - exists {| position := index_in full; ranked := length order |}.
      split; [now apply list_orders_everyone|]. split.
      + intros. apply castable_order. destruct kind; congruence.
      + intros. now rewrite !as_it_stands.
    - exists {| position := index_in (seated_first seated full); ranked := size e |}.
      split; [apply list_orders_everyone; now rewrite seated_first_perm|]. split; [easy|].
      intros. now apply completed.
  Qed.
End Cast.
