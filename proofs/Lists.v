(** Facts about sums, counts and counted lists. Nothing here is about elections. *)

From Unseat Require Export Spec.
From Coq Require Export Lia.

(** * Sums *)

Notation sum_of f l := (sum (map f l)).

Lemma sum_cons a l : sum (a :: l) = a + sum l.
Proof. reflexivity. Qed.

Lemma sum_app a b : sum (a ++ b) = sum a + sum b.
Proof. induction a; simpl; lia. Qed.

Lemma sum_perm a b : Permutation a b -> sum a = sum b.
Proof. induction 1; simpl; lia. Qed.

Lemma sum_map_le {A} (f g : A -> Z) l :
  (forall a, In a l -> f a <= g a) -> sum_of f l <= sum_of g l.
Proof.
  induction l as [|a l IH]; simpl; intros H; [lia|].
  apply Z.add_le_mono; auto.
Qed.

Lemma sum_map_ext {A} (f g : A -> Z) l : (forall a, In a l -> f a = g a) -> sum_of f l = sum_of g l.
Proof. intros H. f_equal. now apply map_ext_in. Qed.

Lemma sum_map_add {A} (f g : A -> Z) l : sum_of (fun a => f a + g a) l = sum_of f l + sum_of g l.
Proof. induction l; simpl; lia. Qed.

Lemma sum_map_scale {A} z (f : A -> Z) l : sum_of (fun a => z * f a) l = z * sum_of f l.
Proof. induction l; simpl; lia. Qed.

Lemma sum_map_const {A} z (l : list A) : sum_of (fun _ => z) l = Z.of_nat (length l) * z.
Proof. induction l; cbn [map length]; rewrite ?sum_cons; [reflexivity|lia]. Qed.

Lemma sum_swap {A B} (f : A -> B -> Z) la lb :
  sum_of (fun a => sum_of (f a) lb) la = sum_of (fun b => sum_of (fun a => f a b) la) lb.
Proof.
  induction la as [|a la IH]; simpl.
  - rewrite sum_map_const. lia.
  - now rewrite sum_map_add, IH.
Qed.

(** If no term of one sum is above its partner, and yet the sum is no less, the terms are equal. *)
Lemma sum_tight {A} (f g : A -> Z) l :
  (forall a, In a l -> f a <= g a) -> sum_of g l <= sum_of f l -> forall a, In a l -> f a = g a.
Proof.
  intros Hle Hsum a Ha. destruct (in_split _ _ Ha) as (l1 & l2 & ->).
  rewrite !map_app, !sum_app in Hsum. simpl in Hsum.
  assert (sum_of f l1 <= sum_of g l1) by (apply sum_map_le; auto with datatypes).
  assert (sum_of f l2 <= sum_of g l2) by (apply sum_map_le; auto with datatypes).
  specialize (Hle a Ha). lia.
Qed.

(** * The least of a list, or 0 if it is empty *)

Definition lowest (l : list Z) : Z := fold_left Z.min l (hd 0 l).

Lemma fold_min_le l : forall start a, In a (start :: l) -> fold_left Z.min l start <= a.
Proof.
  induction l as [|b l IH]; simpl; intros start a H; [lia|].
  pose proof (IH (Z.min start b) _ (or_introl eq_refl)).
  destruct H as [H|[H|H]]; [lia|lia|]. apply IH. now right.
Qed.

Lemma lowest_le l a : In a l -> lowest l <= a.
Proof. intros H. apply fold_min_le. now right. Qed.

(** If all of one list are at least all of another, some number lies between the two. *)
Lemma threshold {A} (f g : A -> Z) high low :
  (forall a b, In a high -> In b low -> g b <= f a) ->
  exists t, (forall a, In a high -> t <= f a) /\ (forall b, In b low -> g b <= t).
Proof.
  induction low as [|b low IH]; intros H.
  - exists (lowest (map f high)). split; [|easy]. intros a Ha. now apply lowest_le, in_map.
  - destruct IH as (t & Hhigh & Hlow); [auto with datatypes|].
    exists (Z.max t (g b)). split.
    + intros a Ha. specialize (Hhigh a Ha). specialize (H a b Ha (or_introl eq_refl)). lia.
    + intros c [->|Hc]; [|specialize (Hlow c Hc)]; lia.
Qed.

(** * Counts *)

Definition count {A} (test : A -> bool) (l : list A) : nat := length (filter test l).

Lemma count_cons {A} test (a : A) l : count test (a :: l) = (Nat.b2n (test a) + count test l)%nat.
Proof. unfold count. simpl. now destruct (test a). Qed.

Lemma count_app {A} test (a b : list A) : count test (a ++ b) = (count test a + count test b)%nat.
Proof. unfold count. now rewrite filter_app, app_length. Qed.

Lemma count_map {A B} test (f : A -> B) l : count test (map f l) = count (fun a => test (f a)) l.
Proof. induction l; [easy|]. cbn [map]. rewrite !count_cons. lia. Qed.

Lemma count_perm {A} test (a b : list A) : Permutation a b -> count test a = count test b.
Proof. induction 1; rewrite ?count_cons; lia. Qed.

Lemma count_le {A} (p q : A -> bool) l :
  (forall a, In a l -> p a = true -> q a = true) -> (count p l <= count q l)%nat.
Proof.
  induction l as [|a l IH]; intros H; [easy|]. rewrite !count_cons.
  apply Nat.add_le_mono; [|auto with datatypes].
  specialize (H a (or_introl eq_refl)). destruct (p a); [rewrite H|]; simpl; auto with arith.
Qed.

Lemma count_lt {A} (p q : A -> bool) l c :
  (forall a, In a l -> p a = true -> q a = true) -> In c l -> p c = false -> q c = true ->
  (count p l < count q l)%nat.
Proof.
  intros H Hc Hp Hq. destruct (in_split _ _ Hc) as (l1 & l2 & ->).
  rewrite !count_app, !count_cons, Hp, Hq.
  assert (count p l1 <= count q l1)%nat by (apply count_le; auto with datatypes).
  assert (count p l2 <= count q l2)%nat by (apply count_le; auto with datatypes).
  simpl. lia.
Qed.

Lemma count_ext {A} (p q : A -> bool) l : (forall a, In a l -> p a = q a) -> count p l = count q l.
Proof. intros H. unfold count. f_equal. now apply filter_ext_in. Qed.

Lemma count_split {A} (p q : A -> bool) l :
  count p l = (count (fun a => p a && q a) l + count (fun a => p a && negb (q a)) l)%nat.
Proof. induction l as [|a l]; [easy|]. rewrite !count_cons. destruct (p a), (q a); simpl; lia. Qed.

Lemma count_negb {A} (p : A -> bool) l : (count p l + count (fun a => negb (p a)) l = length l)%nat.
Proof. induction l as [|a l]; [easy|]. rewrite !count_cons. destruct (p a); simpl; lia. Qed.

Lemma count_length {A} (p : A -> bool) l : (count p l <= length l)%nat.
Proof. pose proof (count_negb p l). lia. Qed.

Lemma count_none {A} (p : A -> bool) l : (forall a, In a l -> p a = false) -> count p l = 0%nat.
Proof. intros H. rewrite (count_ext _ _ _ H). clear H. now induction l. Qed.

Lemma count_all {A} (p : A -> bool) l : (forall a, In a l -> p a = true) -> count p l = length l.
Proof. intros H. rewrite <- (count_negb p), (count_none (fun a => negb _)); [lia|]. intros a Ha.
  now rewrite H. Qed.

Lemma count_incl {A} p (a b : list A) : NoDup a -> incl a b -> (count p a <= count p b)%nat.
Proof.
  intros Hd Hi. apply NoDup_incl_length; [now apply NoDup_filter|].
  intros c. rewrite !filter_In. intuition.
Qed.

Lemma count_sum {A} (p : A -> bool) l : Z.of_nat (count p l) = sum_of (fun a => Z.b2z (p a)) l.
Proof.
  induction l as [|a l IH]; [easy|]. cbn [map]. rewrite count_cons, sum_cons, <- IH.
  destruct (p a); cbn [Nat.b2n Z.b2z]; lia.
Qed.

(** * Parts of lists *)

Lemma among_In group c : among group c = true <-> In c group.
Proof.
  unfold among. rewrite existsb_exists. split.
  - now intros (d & Hd & ->%Nat.eqb_eq).
  - exists c. now rewrite Nat.eqb_refl.
Qed.

Lemma among_not_In group c : among group c = false <-> ~ In c group.
Proof. now rewrite <- among_In, not_true_iff_false. Qed.

Lemma firstn_incl {A} n (l : list A) : incl (firstn n l) l.
Proof. intros a H. rewrite <- (firstn_skipn n l). auto with datatypes. Qed.

Lemma skipn_incl {A} n (l : list A) : incl (skipn n l) l.
Proof. intros a H. rewrite <- (firstn_skipn n l). auto with datatypes. Qed.

Lemma NoDup_app_iff {A} (a b : list A) :
  NoDup (a ++ b) <-> NoDup a /\ NoDup b /\ forall c, In c a -> ~ In c b.
Proof.
  induction a as [|c a IH]; simpl.
  - intuition constructor.
  - rewrite !NoDup_cons_iff, IH, in_app_iff. split; [|firstorder].
    intros (Hc & Ha & Hb & H). repeat split; auto. intros d [<-|Hd]; auto.
Qed.

Lemma NoDup_firstn {A} n (l : list A) : NoDup l -> NoDup (firstn n l).
Proof. rewrite <- (firstn_skipn n l) at 1. now rewrite NoDup_app_iff. Qed.

Lemma map_nth_seq {A} (default : A) l : map (fun i => nth i l default) (seq 0 (length l)) = l.
Proof. induction l; simpl; [easy|]. now rewrite <- seq_shift, map_map, IHl. Qed.

Lemma map_repeat {A B} (f : A -> B) a n : map f (repeat a n) = repeat (f a) n.
Proof. induction n; simpl; congruence. Qed.

(** * Two lists in step *)

Lemma Forall2_length {A B} (R : A -> B -> Prop) a b : Forall2 R a b -> length a = length b.
Proof. induction 1; simpl; congruence. Qed.

Lemma Forall2_weaken {A B} (R S : A -> B -> Prop) la lb :
  Forall2 R la lb -> (forall a b, In a la -> In b lb -> R a b -> S a b) -> Forall2 S la lb.
Proof. induction 1; intros HS; constructor; auto with datatypes. Qed.

Lemma Forall2_maps {A B C D} (R : C -> D -> Prop) (f : A -> C) (g : B -> D) la lb :
  Forall2 R (map f la) (map g lb) <-> Forall2 (fun a b => R (f a) (g b)) la lb.
Proof.
  split; [|induction 1; simpl; auto].
  revert lb. induction la; intros [|b lb] H; inversion H; auto.
Qed.

Lemma Forall2_map_r {A B D} (R : A -> D -> Prop) (g : B -> D) la lb :
  Forall2 R la (map g lb) <-> Forall2 (fun a b => R a (g b)) la lb.
Proof. rewrite <- (map_id la) at 1. apply Forall2_maps. Qed.

Lemma Forall2_same {A} (R : A -> A -> Prop) l : (forall a, In a l -> R a a) -> Forall2 R l l.
Proof. induction l; constructor; auto with datatypes. Qed.

Lemma Forall2_nth {A B} (R : A -> B -> Prop) la lb a b :
  Forall2 R la lb -> forall i, (i < length la)%nat -> R (nth i la a) (nth i lb b).
Proof. induction 1; simpl; intros [|i] Hi; auto with arith; lia. Qed.

Lemma Forall2_sum_le {A B} (f : A -> Z) (g : B -> Z) la lb :
  Forall2 (fun a b => f a <= g b) la lb -> sum_of f la <= sum_of g lb.
Proof. induction 1; simpl; lia. Qed.

Lemma Forall2_sum_eq {A B} (f : A -> Z) (g : B -> Z) la lb :
  Forall2 (fun a b => f a = g b) la lb -> sum_of f la = sum_of g lb.
Proof. induction 1; simpl; lia. Qed.

(** Replace each item of the first list by a better one. *)
Lemma Forall2_choice {A B C} (R : A -> B -> Prop) (S : C -> B -> Prop)
    (better : A -> C -> Prop) la lb :
  Forall2 R la lb -> (forall a b, In b lb -> R a b -> exists c, S c b /\ better a c) ->
  exists lc, Forall2 S lc lb /\ Forall2 better la lc.
Proof.
  induction 1 as [|a b la lb Hab _ IH]; intros H; [now exists []|].
  destruct IH as (lc & ? & ?); [auto with datatypes|].
  destruct (H a b) as (c & ? & ?); auto with datatypes. exists (c :: lc). auto.
Qed.

(** * Counted lists *)

Lemma one_by_one_cons {A} n (a : A) l : one_by_one ((n, a) :: l) = repeat a n ++ one_by_one l.
Proof. reflexivity. Qed.

Lemma one_by_one_single {A} n (a : A) : one_by_one [(n, a)] = repeat a n.
Proof. apply app_nil_r. Qed.

Lemma one_by_one_In {A} (a : A) l : In a (one_by_one l) -> In a (map snd l).
Proof.
  intros ([n b] & Hb & ->%repeat_spec)%in_flat_map. now apply (in_map snd) in Hb.
Qed.

Definition map_counted {A B} (f : A -> B) (l : list (nat * A)) : list (nat * B) :=
  map (fun '(n, a) => (n, f a)) l.

Lemma one_by_one_map {A B} (f : A -> B) l : one_by_one (map_counted f l) = map f (one_by_one l).
Proof. induction l as [|[n a] l IH]; simpl; [easy|]. now rewrite map_app, map_repeat, IH. Qed.

Definition sum_counted {A} (f : A -> Z) (l : list (nat * A)) : Z :=
  fold_left (fun total '(n, a) => total + Z.of_nat n * f a) l 0.

Lemma sum_counted_spec {A} (f : A -> Z) l : sum_counted f l = sum_of f (one_by_one l).
Proof.
  unfold sum_counted. rewrite <- (Z.add_0_l (sum _)). generalize 0.
  induction l as [|[n a] l IH]; intros start; simpl; [lia|].
  rewrite IH, map_app, sum_app, map_repeat.
  enough (sum (repeat (f a) n) = Z.of_nat n * f a) by lia.
  clear. induction n; cbn [repeat]; rewrite ?sum_cons; [easy|lia].
Qed.

Definition total_count {A} (l : list (nat * A)) : nat := Z.to_nat (sum_counted (fun _ => 1) l).

Lemma total_count_spec {A} (l : list (nat * A)) : total_count l = length (one_by_one l).
Proof. unfold total_count. rewrite sum_counted_spec, sum_map_const. lia. Qed.

Definition without_empty {A} (l : list (nat * A)) := filter (fun line => (0 <? fst line)%nat) l.

Lemma one_by_one_without_empty {A} (l : list (nat * A)) :
  one_by_one (without_empty l) = one_by_one l.
Proof. induction l as [|[[|n] a] l IH]; simpl; congruence. Qed.
