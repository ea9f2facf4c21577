(** The ballot that ranks the finally seated first, and then the others.

    It shows that more voters can do as much, and that stopping early never helps where the
    unranked get the highest points that are left. *)

From Unseat Require Export Ballots.

(** Where a candidate stands, from 0. One who is not listed stands just after the last. *)
Fixpoint position_in (order : list candidate) (c : candidate) : nat :=
  match order with [] => 0 | d :: rest => if (c =? d)%nat then 0 else S (position_in rest c) end.

Lemma position_in_spec order c :
  In c order /\ nth_error order (position_in order c) = Some c /\
    (position_in order c < length order)%nat
  \/ ~ In c order /\ position_in order c = length order.
Proof.
  induction order as [|d rest IH]; simpl; [now right|].
  destruct (Nat.eqb_spec c d) as [->|]; [left|]; simpl; intuition lia.
Qed.

Lemma position_in_app front back c :
  position_in (front ++ back) c
    = (position_in front c + if among front c then 0 else position_in back c)%nat.
Proof. induction front as [|d front IH]; simpl; [easy|]. destruct (c =? d)%nat; simpl; lia. Qed.

Lemma position_in_filter p order c : p c = true ->
  (position_in (filter p order) c <= position_in order c
   <= count (fun d => negb (p d)) order + position_in (filter p order) c)%nat.
Proof.
  intros Hc. induction order as [|d rest IH]; [easy|]. rewrite count_cons. simpl.
  destruct (p d) eqn:Hd; simpl; destruct (Nat.eqb_spec c d); (lia || congruence).
Qed.

Lemma cast_by_position e own order c : NoDup order -> (length order <= length own)%nat ->
  In c order \/ ties (scoring e) = High /\ unranked (scoring e) = Last ->
  cast e own order c = nth (position_in order c) own 0.
Proof.
  intros D L H.
  destruct (position_in_spec order c) as [(_ & At & _)|[Out ->]]; [now apply cast_at|].
  destruct H as [|[T U]]; [easy|]. rewrite cast_unranked by easy. unfold leftover. simpl.
  rewrite T, U. simpl.
  clear. revert own. induction (length order); intros []; simpl; auto.
Qed.

Section SeatedFirst.
  Context (e : election) (own : list Z) (seated : candidate -> bool) (order : list candidate).
  Hypothesis (distinct : distinct_candidates e order) (fits : length own = size e)
    (falls : falling own).

  Let everyone := order ++ filter (fun c => negb (among order c)) (candidates e).
  Definition seated_first := filter seated everyone ++ filter (fun c => negb (seated c)) everyone.

  Lemma seated_first_perm : Permutation (candidates e) seated_first.
  Proof using distinct.
    rewrite (named_and_others e order distinct). unfold seated_first. fold everyone.
    induction everyone as [|c l IH]; simpl; [easy|].
    destruct (seated c); simpl; [now constructor|now apply Permutation_cons_app].
  Qed.

  Lemma seated_first_castable stop_early : castable e stop_early seated_first.
  Proof using distinct.
    pose proof seated_first_perm as P. repeat split.
    - rewrite <- P. apply candidates_NoDup.
    - intros c. now rewrite <- P, in_candidates.
    - now rewrite <- P, candidates_length.
  Qed.

  Lemma seated_first_gaps a b :
    (a < size e)%nat -> (b < size e)%nat -> seated a = true -> seated b = false ->
    let gap order := cast e own order a - cast e own order b in
    0 <= gap seated_first /\
    (ties (scoring e) = High -> unranked (scoring e) = Last -> gap order <= gap seated_first).
  Proof using distinct fits falls.
    intros Ha Hb Sa Sb. cbv beta zeta. pose proof seated_first_perm as P.
    destruct (seated_first_castable false) as [[D _] L]. specialize (L eq_refl).
    pose proof (named_and_others e order distinct) as Q. fold everyone in Q.
    assert (Short : (length order <= size e)%nat).
    { rewrite <- candidates_length, Q. unfold everyone. rewrite app_length. lia. }
    apply in_candidates in Ha, Hb.
    rewrite !(cast_by_position e own seated_first) by (easy || lia || (left; now rewrite <- P)).
    assert (Ia : In a (filter seated everyone)) by (apply filter_In; now rewrite <- Q).
    assert (Ib : ~ In b (filter seated everyone)) by (rewrite filter_In; intuition congruence).
    assert (Moves : (position_in seated_first a <= position_in everyone a /\
                     position_in everyone b <= position_in seated_first b /\
                     position_in seated_first a <= position_in seated_first b < size e)%nat).
    { assert (position_in seated_first b < size e)%nat.
      { rewrite P in Hb. destruct (position_in_spec seated_first b); intuition lia. }
      unfold seated_first in *. rewrite !(position_in_app (filter seated everyone)) in *.
      rewrite (proj2 (among_In _ _) Ia), (proj2 (among_not_In _ _) Ib) in *.
      pose proof (position_in_filter seated everyone a Sa).
      pose proof (position_in_filter (fun c => negb (seated c)) everyone b) as Falls.
      rewrite (count_ext _ seated) in Falls by (intros; apply negb_involutive).
      cbv beta in Falls. rewrite Sb in Falls. specialize (Falls eq_refl). unfold count in Falls.
      destruct (position_in_spec (filter seated everyone) a) as [(_ & _ & ?)|[]]; [|easy].
      destruct (position_in_spec (filter seated everyone) b) as [[]|[_ ?]]; [easy|lia]. }
    assert (Gap := falls (position_in seated_first a) (position_in seated_first b)).
    split; [lia|]. intros T U. rewrite !cast_by_position by (apply distinct || lia || auto).
    unfold everyone in Moves. rewrite !(position_in_app order) in Moves.
    destruct (position_in_spec order a) as [(In%among_In & _ & ?)|[Out%among_not_In ?]].
    - rewrite In in Moves. pose proof (falls (position_in seated_first a) (position_in order a)).
      pose proof (falls (position_in order b) (position_in seated_first b)). lia.
    - assert (position_in order b <= length order)%nat
      by (destruct (position_in_spec order b); lia).
      assert (position_in everyone a < size e)%nat.
      { rewrite <- candidates_length, Q. rewrite Q in Ha.
        destruct (position_in_spec everyone a); intuition lia. }
      unfold everyone in *. rewrite (position_in_app order) in *.
      pose proof (falls (position_in order b) (position_in order a)). lia.
  Qed.
End SeatedFirst.
