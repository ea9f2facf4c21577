(** Small elections in which coalitions succeed and fail, to show what Spec.v's words mean. *)

From Unseat.Examples Require Import Enumeration.

Lemma by_enumeration e t who a : (seats t <=? size e)%nat = true ->
  if can_by_enumeration e t who a then can e t who a else ~ can e t who a.
Proof.
  intros H%Nat.leb_le. pose proof (enumeration_is_the_definition e t who a H).
  destruct (can_by_enumeration e t who a); intuition congruence.
Qed.

Ltac enumerate :=
  match goal with |- context [can ?e ?t ?who ?a] =>
    generalize (by_enumeration e t who a eq_refl);
    let answer := eval vm_compute in (can_by_enumeration e t who a) in
    replace (can_by_enumeration e t who a) with answer by (vm_compute; reflexivity);
    exact (fun H => H)
  end.

Definition borda (x : nat) : rule :=
  {| points := rev (map Z.of_nat (seq 0 x)); ties := Low; unranked := Last |}.
Definition in_order (order : list candidate) : ballot := Ranking (map (fun c => [c]) order).
Definition one_seat (tie : tie_break) : terms :=
  {| seats := 1; final_ties := tie; truncate := false |}.

(** * What a ballot is worth: candidate 0, then 1 and 2 tied, under the points 6, 4, 2, 1 *)

Definition worths_under ties unranked :=
  map (worth {| points := [6; 4; 2; 1]; ties := ties; unranked := unranked |}
    (Ranking [[0]; [1; 2]]%nat)) [0; 1; 2; 3]%nat.

Example tied_low : worths_under Low Last = [6; 2; 2; 1]. Proof. reflexivity. Qed.
Example tied_average : worths_under Average Last = [6; 3; 3; 1]. Proof. reflexivity. Qed.
Example tied_high_unranked_zero : worths_under High Zero = [6; 4; 4; 0]. Proof. reflexivity. Qed.

(** * Three voters rank 0, 1, 2, and one ranks 2, 1, 0 *)

Definition club : election :=
  {| scores := [6; 4; 2]; scoring := borda 3;
     profile := Some [(3, in_order [0; 1; 2]); (1, in_order [2; 1; 0])]%nat |}.

Example club_is_valid : valid club.
Proof.
  split; [now apply is_falling_sound|]. split; [|reflexivity].
  repeat (apply Forall_cons || apply Forall_nil); now apply is_countable_sound.
Qed.

(** One added ballot brings candidate 1 level with the winner, so the tie-break decides. *)
Example a_tie_in_favour : can club (one_seat Favour) (voters club Add 1) (Level 1).
Proof. enumerate. Qed.
Example a_tie_against : ~ can club (one_seat Against) (voters club Add 1) (Level 1).
Proof. enumerate. Qed.
Example a_tie_by_index : ~ can club (one_seat Index) (voters club Add 1) (Level 1).
Proof. enumerate. Qed.
Example two_added : can club (one_seat Against) (voters club Add 2) (Level 1).
Proof. enumerate. Qed.
Example one_of_double_weight : can club (one_seat Against) (Adds [(1%nat, [4; 2; 0])]) (Level 1).
Proof. enumerate. Qed.

Example one_changed : can club (one_seat Against) (Changes 1) (Goal [1%nat] [] false).
Proof. enumerate. Qed.
Example two_deleted : ~ can club (one_seat Against) (Deletes 2) (Level 1).
Proof. enumerate. Qed.
Example three_deleted : can club (one_seat Against) (Deletes 3) (Level 1).
Proof. enumerate. Qed.

(** Candidate 1 is second on every ballot, so no deletion makes it the only leader. *)
Example never_by_deleting : ~ can club (one_seat Against) (Deletes 4) (Goal [1%nat] [] false).
Proof. enumerate. Qed.

(** * Stopping early leaves both leaders off, where a complete ballot must help one of them *)

Definition close_race : election := {| scores := [1; 1; 0]; scoring := borda 3; profile := None |}.

Example ranking_everyone :
  ~ can close_race (one_seat Against) (voters close_race Add 1) (Goal [2%nat] [] false).
Proof. enumerate. Qed.
Example stopping_early :
  can close_race {| seats := 1; final_ties := Against; truncate := true |} (voters close_race Add 1)
    (Goal [2%nat] [] false).
Proof. enumerate. Qed.

(** * Under a strong goal, only the named seats may change *)

Definition two_seats : terms := {| seats := 2; final_ties := Against; truncate := false |}.
Definition uneven : election := {| scores := [9; 1; 0; 0]; scoring := borda 4; profile := None |}.

Example other_seats_may_change : can uneven two_seats (voters uneven Add 1) (Goal [3%nat] [] false).
Proof. enumerate. Qed.
Example the_named_seat_changes :
  can uneven two_seats (voters uneven Add 1) (Goal [3%nat] [1%nat] true).
Proof. enumerate. Qed.
Example no_seat_may_be_lost : ~ can uneven two_seats (voters uneven Add 1) (Goal [3%nat] [] true).
Proof. enumerate. Qed.
