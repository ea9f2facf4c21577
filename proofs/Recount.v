(** The totals of the honest ballots, and the totals after the coalition has acted. *)

From Unseat Require Export Ballots.

(** * The honest ballots *)

Definition profile_lines (e : election) : list (nat * ballot) :=
  match profile e with Some counted => counted | None => [] end.

Lemma honest_lines e : honest e = one_by_one (profile_lines e).
Proof. unfold honest, profile_lines. now destruct (profile e). Qed.

(** Add up counted items, of which each gives a number to every candidate. *)
Definition add_up {A} (n : nat) (gives : A -> table Z) (counted : list (nat * A)) : table Z :=
  fold_left (fun totals '(times, item) => spend (Z.of_nat n) (fun _ =>
               let given := gives item in
               tabulate n (fun c => get 0 totals c + Z.of_nat times * get 0 given c)))
            counted (tabulate n (fun _ => 0)).

Lemma add_up_spec {A} n (gives : A -> table Z) counted c : (c < n)%nat ->
  get 0 (add_up n gives counted) c = sum_of (fun item => get 0 (gives item) c) (one_by_one counted).
Proof.
  intros Hc. rewrite <- sum_counted_spec. unfold add_up, sum_counted, spend.
  induction counted as [|[times item] rest IH] using rev_ind;
    [cbn [fold_left]; now rewrite get_tabulate|].
  rewrite !fold_left_app. cbn [fold_left]. now rewrite get_tabulate, IH.
Qed.

Definition count_by (n : nat) (r : rule) (counted : list (nat * ballot)) : table Z :=
  add_up n (worths n r) counted.

Lemma count_by_spec n r counted c :
  (c < n)%nat -> get 0 (count_by n r counted) c = tally r (one_by_one counted) c.
Proof. intros Hc. unfold count_by. rewrite add_up_spec by easy. apply sum_map_ext. intros b _.
  now apply worths_spec. Qed.

Definition are_countable (n : nat) (r : rule) (counted : list (nat * ballot)) : bool :=
  forallb (fun line => spend (Z.of_nat n) (fun _ => is_countable n r (snd line))) counted.

Lemma are_countable_sound e r :
  are_countable (size e) r (profile_lines e) = true -> Forall (countable e r) (honest e).
Proof.
  unfold are_countable. rewrite forallb_forall, honest_lines, Forall_forall.
  intros H b (line & <- & ?%H)%one_by_one_In%in_map_iff. now apply is_countable_sound.
Qed.

Definition same_list {A} (same : forall a b : A, {a = b} + {a <> b}) (a b : list A) : bool :=
  if list_eq_dec same a b then true else false.

Lemma same_list_eq {A} same (a b : list A) : same_list same a b = true -> a = b.
Proof. unfold same_list. now destruct (list_eq_dec same a b). Qed.

Definition is_valid (e : election) : bool :=
  require (is_falling (points (scoring e))) "the points rise" &&
  match profile e with
  | None => true
  | Some counted =>
      let n := size e in
      are_countable n (scoring e) counted
      && require (same_list Z.eq_dec (scores e)
                            (map (get 0 (count_by n (scoring e) counted)) (seq 0 n)))
                 "the honest ballots give other scores"
  end.

Lemma is_valid_sound e : is_valid e = true -> valid e.
Proof.
  unfold is_valid, valid. intros [Falls%is_falling_sound H]%andb_prop. split; [easy|].
  pose proof (are_countable_sound e (scoring e)) as Countable.
  unfold honest, profile_lines in *. destruct (profile e); [|easy]. intros _. passed H.
  split; [auto|]. rewrite (same_list_eq _ _ _ H0) at 1. apply map_ext_in. intros c ?%in_candidates.
  now apply count_by_spec.
Qed.

(** * What the coalition did *)

(** [first_places] come first, [last_places] last, and the others between them in index order.
    A ballot that [stops] ranks [first_places] alone. *)
Record written_ballot :=
  { first_places : list candidate; last_places : list candidate; stops : bool }.

Definition order_of (n : nat) (b : written_ballot) : list candidate :=
  if stops b then first_places b
  else let named := members n (first_places b ++ last_places b) in
       first_places b ++ filter (fun c => negb (is_member named c)) (seq 0 n) ++ last_places b.

(** How many ballots are taken from each line of the profile, and what each bloc casts. *)
Record moves := { taken : list nat; cast_by_bloc : list (list (nat * written_ballot)) }.

Definition removed_lines (e : election) (did : moves) : list (nat * ballot) :=
  without_empty (combine (taken did) (map snd (profile_lines e))).

Definition casting_blocs (e : election) (who : coalition) (removals : nat) : list (nat * list Z) :=
  match who with
  | Adds blocs => blocs
  | Changes _ => [(removals, points (scoring e))]
  | Deletes _ => [(0%nat, [])]
  end.

Fixpoint cast_lines (blocs : list (nat * list Z)) (cast : list (list (nat * written_ballot))) :=
  match blocs, cast with
  | (_, own) :: blocs, ballots :: cast => map_counted (pair own) ballots ++ cast_lines blocs cast
  | _, _ => []
  end.

Definition is_affordable (e : election) (may_stop : bool) (who : coalition) (did : moves) : bool :=
  let n := size e in
  let removals := total_count (removed_lines e did) in
  let blocs := casting_blocs e who removals in
  require (forallb (fun '(times, line) => times <=? fst line)
                   (combine (taken did) (profile_lines e)))%nat
          "a removed ballot was not cast"
  && require (removals <=? match who with Adds _ => 0 | Changes m | Deletes m => m end)%nat
             "too many ballots are removed"
  && require (same_list Nat.eq_dec (map fst blocs) (map total_count (cast_by_bloc did)))
             "the ballots' counts do not sum to the coalition's size"
  && forallb (fun '(_, (_, b)) => spend (2 * Z.of_nat n) (fun _ =>
                let order := order_of n b in
                require (are_distinct n order) "a ballot lists an unknown candidate, or one twice"
                && require (may_stop || negb (stops b) && (length order =? n)%nat)
                  "a ballot stops early"))
             (cast_lines blocs (cast_by_bloc did)).

Definition totals_after (e : election) (who : coalition) (did : moves) : table Z :=
  let n := size e in
  let before := table_of (scores e) in
  let removed := removed_lines e did in
  let lost := count_by n (scoring e) removed in
  let gained :=
    add_up n (fun '(own, b) => ranking_worths n (scoring e) own (map (fun c => [c]) (order_of n b)))
           (cast_lines (casting_blocs e who (total_count removed)) (cast_by_bloc did)) in
  tabulate n (fun c => get 0 before c - get 0 lost c + get 0 gained c).

Lemma taken_from {A} (lines : list (nat * A)) : forall times,
  forallb (fun '(n, line) => n <=? fst line)%nat (combine times lines) = true ->
  exists kept, Permutation (one_by_one lines) (one_by_one (combine times (map snd lines)) ++ kept).
Proof.
  induction lines as [|[held b] lines IH]; intros [|n times] H; [eexists; simpl; reflexivity ..|].
  simpl in *. apply andb_prop in H as [Le%Nat.leb_le [kept P]%IH].
  exists (repeat b (held - n) ++ kept).
  replace held with (n + (held - n))%nat at 1 by lia. rewrite repeat_app, P, <- !app_assoc.
  apply Permutation_app_head, Permutation_app_swap_app.
Qed.

Lemma cast_lines_points blocs : forall cast, map fst blocs = map total_count cast ->
  map fst (one_by_one (cast_lines blocs cast)) = one_by_one blocs.
Proof.
  induction blocs as [|[n own] blocs IH]; intros [|ballots cast] H; try easy.
  injection H as -> Rest%IH.
  cbn [cast_lines]. unfold one_by_one at 1. rewrite flat_map_app, map_app, one_by_one_cons, <- Rest.
  f_equal.
  fold (one_by_one (map_counted (pair own) ballots)). rewrite one_by_one_map, total_count_spec.
  induction (one_by_one ballots); simpl; congruence.
Qed.

Theorem recount_sound e may_stop who did :
  is_affordable e may_stop who did = true ->
    outcome e may_stop who (get 0 (totals_after e who did)).
Proof.
  unfold is_affordable, totals_after. intros H. passed H. destruct (taken_from _ _ H) as [kept P].
  rewrite <- (one_by_one_without_empty (combine _ _)), <- honest_lines in P.
  fold (removed_lines e did) in P.
  apply same_list_eq, cast_lines_points in H1. apply Nat.leb_le in H2.
  rewrite total_count_spec in *.
  set (removed := one_by_one (removed_lines e did)) in *. set (lines := cast_lines _ _) in *.
  exists removed, kept, (map (fun '(own, b) => (own, order_of (size e) b)) (one_by_one lines)).
  assert (Owns : map fst (map (fun '(own, b) => (own, order_of (size e) b)) (one_by_one lines))
                 = one_by_one (casting_blocs e who (length removed))).
  { rewrite <- H1, map_map. apply map_ext. now intros []. }
  split; [easy|]. split; [|split].
  - rewrite !Forall_map, Forall_forall. rewrite forallb_forall in H0.
    intros [own b] ([times ?] & E & Checked%H0)%one_by_one_In%in_map_iff. simpl in E. subst.
    passed Checked.
    split; [now apply are_distinct_sound|]. intros ->. simpl in *. passed Checked0.
    now apply Nat.eqb_eq.
  - destruct who; cbn [casting_blocs] in Owns; rewrite ?one_by_one_single in Owns; split; try easy.
    + apply length_zero_iff_nil. lia.
    + now apply map_eq_nil in Owns.
  - intros c Hc. rewrite get_tabulate, count_by_spec, add_up_spec, map_map by easy. f_equal.
    apply sum_map_ext. intros [own b] _. now apply ranking_worths_spec.
Qed.
