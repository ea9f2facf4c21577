(** The most that m edits can gain: the sum of the m best positive gains.

    For any bar >= 0, an edit gains at most the bar plus its excess over the bar. So m edits gain
    at most m bars plus all the excesses. With the m-th best gain as the bar, that is the sum of the
    m best. The bound holds for every bar, so the search for that one needs no proof. *)

From Unseat Require Import Edits.Sums.

(** The [n]-th highest of some values, each of which is listed with how often it occurs.
    Each round keeps the values on one side of their mean. [fuel] is any list as long as theirs. *)
Fixpoint select (fuel values : list (Z * Z)) (n : Z) : Z :=
  let mean := sum_over fst values / len values in
  match fuel, filter (fun v => mean <? fst v) values with
  | _ :: fuel, (_ :: _) as high =>
      let above := sum_over snd high in
      if n <=? above then select fuel high n
      else select fuel (filter (fun v => fst v <=? mean) values) (n - above)
  | _, _ => mean
  end.

Definition nth_highest (values : list (Z * Z)) (n : Z) : Z := select values values n.

Example nth_highest_counts_repeats :
  map (nth_highest [(4, 1); (9, 2); (-3, 1); (7, 1); (4, 2)]) [1; 2; 3; 4; 6; 7]
  = [9; 9; 7; 4; 4; -3].
Proof. reflexivity. Qed.

Definition positive_gains (kinds : list nat) (gain room : nat -> Z) : list (Z * Z) :=
  fold_left (fun found i => let g :=
    gain i in if 0 <? g then (g, room i) :: found else found) kinds [].

Definition most_gain (kinds : list nat) (gain room : nat -> Z) (m : Z) : Z :=
  let gains := positive_gains kinds gain room in
  let bar := Z.max 0 (nth_highest ((0, m) :: gains) m) in
  bar * m + sum_over (fun v => snd v * Z.max 0 (fst v - bar)) gains.

Theorem most_gain_sound kinds gain room m (edits : nat -> Z) :
  (forall i, In i kinds -> 0 <= edits i <= room i) -> sum_over edits kinds <= m ->
  sum_over (fun i => edits i * gain i) kinds <= most_gain kinds gain room m.
Proof.
  intros fit few. unfold most_gain. set (bar := Z.max 0 _).
  assert (nonneg : 0 <= bar) by apply Z.le_max_l. clearbody bar.
  transitivity (bar * sum_over edits kinds
                + sum_over (fun v => snd v * Z.max 0 (fst v - bar))
                      (positive_gains kinds gain room));
    [clear few|nia].
  unfold positive_gains.
  induction kinds as [|i kinds IH] using rev_ind; [simpl; rewrite !over_nil; lia|].
  rewrite fold_left_app, !over_app, !over_cons, !over_nil. simpl.
  specialize (IH (fun j Hj => fit j (in_or_app _ _ _ (or_introl Hj)))).
  specialize (fit i (in_elt _ _ _)).
  destruct (Z.ltb_spec 0 (gain i)); rewrite ?over_cons; simpl; nia.
Qed.
