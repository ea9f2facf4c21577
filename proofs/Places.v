(** A candidate's best and worst place.

    A place of k or better is a seat among k when ties go the candidate's way. So the proof that a
    place is out of reach is that of a goal, with another k. *)

From Unseat Require Export Refutations.

(** Ballots that reach one end of an interval, and a refutation of going past the other. *)
Record bounds_proof := { shown : moves; against : refutation }.

Lemma place_range e total c : (c < size e)%nat -> (1 <= place e total c <= size e)%nat.
Proof.
  intros Hc. unfold place.
  enough (how_many e (fun d => (total c <? total d)%Z) < size e)%nat by lia.
  rewrite <- candidates_length, <- (count_all (fun _ => true)) by easy.
  apply (count_lt _ _ _ c); [easy|now apply in_candidates|lia|easy].
Qed.

(** Added ballots may be fewer than m. *)
Definition reaches_place (e : election) (may_stop : bool) (act : action) (m : nat) c (p : nat)
    (did : moves) : bool :=
  let used := match act with Add => total_count (concat (cast_by_bloc did)) | _ => m end in
  let who := voters e act used in
  require (used <=? m)%nat "too many ballots are added"
  && is_affordable e may_stop who did
  && require (place e (get 0%Z (totals_after e who did)) c =? p)%nat
    "the ballots give another place".

Definition refutes_seat (here : contest) (t : terms) (act : action) (m : nat) (a : aim)
    (r : refutation) : bool :=
  let e := the_election here in
  require (seats t <=? size e)%nat "a place is out of range"
  && refutes here t (is_member (winner_table e (seats t))) (voters e act m) a r.

Definition check_places (here : contest) may_stop act m c (now : nat) (best worst : nat * nat)
    (up down : bounds_proof) :=
  let e := the_election here in
  require (place e (get 0%Z (table_of (scores e))) c =? now)%nat "the honest place is another"
  && within "for the best place" (fun _ =>
       reaches_place e may_stop act m c (snd best) (shown up)
       && ((fst best <=? 1)%nat
           || refutes_seat here (Build_terms (fst best - 1) Favour may_stop) act m
             (Goal [c] [] false) (against up)))
  && within "for the worst place" (fun _ =>
       reaches_place e may_stop act m c (fst worst) (shown down)
       && ((size e <=? snd worst)%nat
           || refutes_seat here (Build_terms (snd worst) Against may_stop) act m (Goal [] [c] false)
             (against down))).

Theorem check_places_sound e may_stop act m c now best worst up down :
  is_backed e (against up) -> is_backed e (against down) ->
  valid e -> (c < size e)%nat -> is_askable e may_stop (voters e act 0) = true ->
  check_places (contest_of e) may_stop act m c now best worst up down = true ->
  is_so e (Places may_stop act m c now best worst).
Proof.
  intros BestBacked WorstBacked Valid Known Askable H.
  destruct best as [best_lower best_upper], worst as [worst_lower worst_upper].
  unfold check_places in H. cbn [the_election contest_of fst snd] in H. passed H.
  apply andb_prop in H1 as [BestShown BestProof], H0 as [WorstShown WorstProof].
  assert (Reach : forall p did, reaches_place e may_stop act m c p did = true ->
    exists n total, (n <= m)%nat /\ outcome e may_stop (voters e act n) total /\
      place e total c = p).
  { unfold reaches_place. intros p did R. passed R. do 2 eexists.
    split; [apply Nat.leb_le, R|]. split; [apply recount_sound, R1|now apply Nat.eqb_eq]. }
  assert (Refute : forall k tie a r, is_backed e r ->
    refutes_seat (contest_of e) (Build_terms k tie may_stop) act m a r = true ->
    (k <= size e)%nat /\ forall n, (n <= m)%nat ->
      ~ can e (Build_terms k tie may_stop) (voters e act n) a).
  { unfold refutes_seat. intros k tie a r Backed R. passed R. apply Nat.leb_le in R. split; [easy|].
    eapply refutes_up_to; [exact Backed|easy|now apply winner_table_tells|easy|exact R0]. }
  cbn [is_so]. split; [now apply Nat.eqb_eq|].
  split; [eauto|]. split; [eauto|]. intros p (n & total & Hn & Outcome & <-).
  pose proof (place_range e total c Known). split.
  - apply orb_prop in BestProof as [?%Nat.leb_le|[Hk Cannot]%(Refute _ _ _ _ BestBacked)]; [lia|].
    apply Nat.nlt_ge. intros Better. apply (Cannot n Hn). exists total. split; [easy|].
    apply placed_is_seated; lia.
  - apply orb_prop in WorstProof as [?%Nat.leb_le|[Hk Cannot]%(Refute _ _ _ _ WorstBacked)]; [lia|].
    apply Nat.nlt_ge. intros Worse. apply (Cannot n Hn). exists total. split; [easy|].
    now apply unplaced_is_unseated.
Qed.
