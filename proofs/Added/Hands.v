(** The least that a target's hand can weigh, if it is worth the target's need.

    A hand is one rung from each ballot. A *menu* lists what a ballot can give the target: for
    each of its rungs, the worth and the weight. Menus are counted, like the ladders. *)

From Unseat Require Export Sorting Budget.

Notation menu := (list (Z * Z)) (only parsing).
Notation worth_of hand := (sum_of fst hand).
Notation weight_of hand := (sum_of snd hand).

Definition is_hand (menus : list (nat * menu)) (hand : list (Z * Z)) : Prop :=
  Forall2 (@In _) hand (one_by_one menus).

Definition weighs_at_least (least need : Z) (menus : list (nat * menu)) : Prop :=
  forall hand, is_hand menus hand -> need <= worth_of hand -> least <= weight_of hand.

(** * By a rate: a hand weighs rate * worth, plus at least the least remainder on each ballot *)

Definition least_by_rate (rate need : Z) (menus : list (nat * menu)) : Z :=
  rate * need
  + sum_counted (fun m => lowest (map (fun rung => snd rung - rate * fst rung) m)) menus.

Lemma least_by_rate_sound rate need menus :
  0 <= rate -> weighs_at_least (least_by_rate rate need menus) need menus.
Proof.
  intros Rate hand Hand Need. unfold least_by_rate. rewrite sum_counted_spec.
  set (remainders := sum _). enough (remainders <= weight_of hand - rate * worth_of hand) by nia.
  subst remainders. clear Need. induction Hand as [|rung m ? ? H]; simpl; [lia|].
  apply (in_map (fun rung => snd rung - rate * fst rung)), lowest_le in H. lia.
Qed.

(** * By a table, which grows by one ballot at a time. Worth beyond [cap] does not count *)

(** Some entry has at least this worth, and at most this weight. *)
Definition covers (entries : list (Z * Z)) (worth weight : Z) : Prop :=
  exists entry, In entry entries /\ worth <= fst entry /\ snd entry <= weight.

Definition beats (a b : Z * Z) : bool := (snd a <=? snd b) && (fst b <=? fst a).

Fixpoint drop_beaten (held : Z * Z) (entries : list (Z * Z)) : list (Z * Z) :=
  match entries with
  | [] => [held]
  | next :: rest =>
      if beats held next then drop_beaten held rest
      else if beats next held then drop_beaten next rest
      else held :: drop_beaten next rest
  end.

Lemma drop_beaten_covers worth weight entries : forall held,
  covers (held :: entries) worth weight -> covers (drop_beaten held entries) worth weight.
Proof.
  induction entries as [|next rest IH]; intros held H; [easy|].
  destruct H as (entry & Hin & H). cbn [drop_beaten].
  destruct (beats held next) eqn:B1; [|destruct (beats next held) eqn:B2]; unfold beats in *.
  - apply IH. destruct Hin as [<-|[<-|Hin]]; [exists held|exists held|exists entry]; simpl; split;
    auto; lia.
  - apply IH. destruct Hin as [<-|[<-|Hin]]; [exists next|exists next|exists entry]; simpl; split;
    auto; lia.
  - destruct Hin as [<-|Hin]; [exists held; simpl; auto|].
    destruct (IH next) as (kept & ? & ?); [now exists entry|]. exists kept. simpl. auto.
Qed.

Definition extend (cap : Z) (m : menu) (entries : list (Z * Z)) : list (Z * Z) :=
  spend (5 * (1 + Z.of_nat (length entries * length m))) (fun _ =>
  let grown :=
    flat_map (fun rung => map (fun entry => (Z.min cap (fst entry + Z.max 0 (fst rung)),
                                             snd entry + snd rung)) entries) m in
  match sort_by fst grown with [] => [] | first :: rest => drop_beaten first rest end).

Lemma extend_covers cap m entries rung worth weight : In rung m ->
  covers entries (Z.min cap worth) weight ->
  covers (extend cap m entries) (Z.min cap (fst rung + worth)) (snd rung + weight).
Proof.
  intros Hr (entry & He & H). unfold extend, spend. set (grown := flat_map _ m).
  assert (C : covers (sort_by fst grown) (Z.min cap (fst rung + worth)) (snd rung + weight)).
  { eexists. split;
    [rewrite sort_by_perm; apply in_flat_map; exists rung; split; [easy|apply in_map, He]|].
    simpl. lia. }
  destruct (sort_by fst grown); [easy|now apply drop_beaten_covers].
Qed.

Definition hand_table (cap : Z) (menus : list (nat * menu)) : list (Z * Z) :=
  spend (5 * Z.of_nat (total_count menus))
    (fun _ => fold_right (extend cap) [(0, 0)] (one_by_one menus)).

(** If no entry is worth enough, any number will do. *)
Definition look_up (need : Z) (entries : list (Z * Z)) : Z :=
  spend (Z.of_nat (length entries) / 8) (fun _ =>
  lowest (map snd (firstn 1 entries ++ filter (fun entry => need <=? fst entry) entries))).

Lemma look_up_sound need cap menus :
  need <= cap -> weighs_at_least (look_up need (hand_table cap menus)) need menus.
Proof.
  intros Cap hand Hand Need.
  assert (C : covers (hand_table cap menus) (Z.min cap (worth_of hand)) (weight_of hand)).
  { unfold hand_table, spend. clear Need. induction Hand; [|now apply extend_covers].
    exists (0, 0). simpl. split; [auto|lia]. }
  destruct C as (entry & He & Hw & <-). apply lowest_le, in_map, in_or_app. right.
  apply filter_In. split; [easy|lia].
Qed.

(** Targets with the same menus share the table of the first, which is the neediest. *)
Definition same_menus (a b : list (nat * menu)) : {a = b} + {a <> b}.
Proof. repeat (apply Z.eq_dec || apply Nat.eq_dec || decide equality). Defined.

Record known_table := { for_menus : list (nat * menu); up_to : Z; entries_of : list (Z * Z) }.

Fixpoint least_by_tables (known : list known_table) (hands : list (Z * list (nat * menu)))
    : list Z :=
  match hands with
  | [] => []
  | (need, menus) :: rest =>
      let fits t := if same_menus (for_menus t) menus then need <=? up_to t else false in
      match spend (Z.of_nat (length known) / 8) (fun _ => find fits known) with
      | Some t => look_up need (entries_of t) :: least_by_tables known rest
      | None =>
          let entries := hand_table need menus in
          look_up need entries
          :: least_by_tables (Build_known_table menus need entries :: known) rest
      end
  end.

Lemma least_by_tables_sound hands : forall known,
  Forall (fun t => entries_of t = hand_table (up_to t) (for_menus t)) known ->
  Forall2 (fun least hand => weighs_at_least least (fst hand) (snd hand))
    (least_by_tables known hands) hands.
Proof.
  induction hands as [|[need menus] rest IH]; intros known K; [constructor|].
  cbn [least_by_tables]. unfold spend.
  destruct (find _ known) as [t|] eqn:F; constructor; auto; cbn [fst snd].
  - apply find_some in F as [Ht Fits]. rewrite Forall_forall in K. rewrite (K t Ht).
    destruct (same_menus _ _) as [->|]; [|easy]. apply look_up_sound. lia.
  - apply look_up_sound. lia.
Qed.
