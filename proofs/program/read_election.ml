(* Reading a certificate's "instance" as Spec.v's election. Trusted. *)

open Json
module C = Checker

type t = {
  election : C.election;
  line_of : C.ballot -> int option;  (** where a ballot stands in the profile *)
  summed : bool;
  blocs : (Z.t * Z.t list) list option;
  m : Z.t;
  action : C.action;
  terms : C.terms;
  names : string array option;
  scale : Z.t;
  negated : bool;
}

let max_candidates = 2_000_000
let action = one_of C.[ ("add", Add); ("change", Change); ("delete", Delete) ]
let tie_break = one_of C.[ ("against", Against); ("index", Index); ("favour", Favour) ]

let require_version ~newest pairs =
  let version = default Z.one positive "version" pairs in
  require (Z.leq version (Z.of_int newest)) "the version is unknown"

(** An integer of the election. A long one makes every operation dearer. *)
let amount json =
  let n = integer json in
  Runtime.operation_cost := Z.max !Runtime.operation_cost (Z.of_int (1 + (Z.numbits n / 512)));
  n

let points x json =
  let values = list amount json in
  require (List.length values = x) "points and scores differ in length";
  require (C.is_falling values) "the points rise";
  values

let rule points pairs : C.rule =
  let ties = one_of C.[ ("low", Low); ("average", Average); ("high", High) ] in
  let unranked = one_of C.[ ("last", Last); ("zero", Zero) ] in
  { points;
    ties = default C.Low ties "ties" pairs;
    unranked = default C.Last unranked "unranked" pairs }

(** In a ranking, a nested list is a tie. *)
let group = function
  | `List [] -> refuse "a tie is empty"
  | `List _ as tied -> List.sort Z.compare (list natural tied)
  | alone -> [ natural alone ]

let counted_ballot summed json =
  let pairs = fields ~allowed:[ "count"; (if summed then "values" else "ranking") ] json in
  ( field positive "count" pairs,
    if summed then C.Marks (field (list amount) "values" pairs)
    else C.Ranking (field (list group) "ranking" pairs) )

module Ballots = Map.Make (struct type t = C.ballot let compare = compare end)

(** Equal ballots become one line, where the first of them stands. Proofs number the lines. *)
let merge counted =
  let lines = Array.of_list counted and next = ref 0 in
  let add seen (count, ballot) =
    match Ballots.find_opt ballot seen with
    | Some i -> lines.(i) <- (Z.add count (fst lines.(i)), ballot); seen
    | None -> lines.(!next) <- (count, ballot); incr next; Ballots.add ballot (!next - 1) seen
  in
  let seen = List.fold_left add Ballots.empty counted in
  (Array.to_list (Array.sub lines 0 !next), fun ballot -> Ballots.find_opt ballot seen)

let bloc x json =
  let pairs = fields ~allowed:[ "count"; "points" ] json in
  (field natural "count" pairs, field (points x) "points" pairs)

(** Claims about places need no seats. *)
let read ~has_seats json =
  let summed = has "marks" json in
  let allowed =
    [ "version"; "scores"; "m"; "candidates"; "scale"; "action" ]
    @ (if summed then [ "marks"; "best" ]
       else [ "points"; "coalition"; "truncate"; "ties"; "unranked"; "profile" ])
    @ if has_seats then [ "k"; "tie_break" ] else []
  in
  let pairs = fields ~allowed json in
  require_version ~newest:3 pairs;
  let scores = field (list amount) "scores" pairs in
  let x = List.length scores in
  if x > max_candidates then raise (Runtime.Unchecked "it has more than 2,000,000 candidates");
  let seats = if has_seats then field positive "k" pairs else Z.one in
  require (Z.lt seats (Z.of_int x)) "k is out of range";
  let ballots_key = if summed then "marks" else "profile" in
  let honest = optional (list (counted_ballot summed)) ballots_key pairs in
  let lines, line_of = merge (Option.value honest ~default:[]) in
  let m = field natural "m" pairs and blocs = optional (list (bloc x)) "coalition" pairs in
  let require_blocs blocs =
    require (blocs <> [] && Z.equal (C.sum (List.map fst blocs)) m) "the blocs do not sum to m";
    require (honest = None) "a coalition of blocs can only add ballots"
  in
  Option.iter require_blocs blocs;
  let names = Option.map Array.of_list (optional (list text) "candidates" pairs) in
  Option.iter (fun names -> require (Array.length names = x) "the names do not fit") names;
  { election =
      { scores;
        scoring = rule (if summed then [] else field (points x) "points" pairs) pairs;
        profile = Option.map (fun _ -> lines) honest };
    line_of; summed; blocs; m; names;
    action = default C.Add action "action" pairs;
    terms =
      { seats;
        final_ties = default C.Against tie_break "tie_break" pairs;
        truncate = default false flag "truncate" pairs };
    scale = default Z.one positive "scale" pairs;
    negated = default false (one_of [ ("high", false); ("low", true) ]) "best" pairs }

let coalition instance =
  match (instance.blocs, instance.action) with
  | Some blocs, C.Add -> C.Adds blocs
  | _ -> C.voters instance.election instance.action instance.m
