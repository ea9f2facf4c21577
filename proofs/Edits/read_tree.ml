(* Reading a refutation about changed or deleted ballots. A mistake here can only cause a refusal,
   provided that each candidate, kind, place and row is read as a [natural]. *)

open Json
module C = Checker

let max_steps = 1_000_000

(** A list of rows, each of which [read] takes apart. An absent list is empty. *)
let rows read key = default [] (list (fun row -> read (list Fun.id row))) key

let wrong_width () = refuse "a row is too long or too short"
let weighted = rows (function [ i; weight ] -> (natural i, integer weight) | _ -> wrong_width ())

let placing = function
  | [ c; first; last; weight ] ->
      let first_place = natural first and last_place = natural last in
      C.{ whom = natural c; first_place; last_place; amount = integer weight }
  | _ -> wrong_width ()

let cutoff_weight = function
  | [ depth; c; weight ] -> ((natural depth, natural c), integer weight)
  | _ -> wrong_width ()

let rival_keys = [ "rows"; "pivots"; "seat_price"; "level_price" ]
let weights_keys = [ "totals"; "cutoffs"; "counts"; "prices" ] @ rival_keys

let rival_terms pairs : C.rival_terms =
  { row_weights = weighted "rows" pairs;
    pivots = default [] (list natural) "pivots" pairs;
    seat_price = default Z.zero integer "seat_price" pairs;
    level_price = default Z.zero integer "level_price" pairs }

let weights_leaf pairs : C.weights_leaf =
  let has_rivals = List.exists (fun key -> List.mem_assoc key pairs) rival_keys in
  { total_weights = weighted "totals" pairs;
    cutoff_weights = rows cutoff_weight "cutoffs" pairs;
    count_weights = weighted "counts" pairs;
    place_prices = optional (list integer) "prices" pairs;
    about_rivals = (if has_rivals then Some (rival_terms pairs) else None) }

let count_split pairs =
  let placed = rows placing "placed" pairs in
  C.CountSplit (weighted "removed" pairs, placed, field integer "at_most" pairs)

(** Each kind of step, with its keys and how to read them. *)
let kinds_of_step =
  [ ("seat", ([ "candidate" ], fun pairs -> C.Split (SeatSplit (field natural "candidate" pairs))));
    ("cutoff", ([ "at_most" ], fun pairs -> C.Split (CutoffSplit (field integer "at_most" pairs))));
    ("count", ([ "removed"; "placed"; "at_most" ], fun pairs -> C.Split (count_split pairs)));
    ("miscount", ([], fun _ -> C.Miscount));
    ("recount", ([], fun _ -> C.Recount));
    ("weights", (weights_keys, fun pairs -> C.Weigh (weights_leaf pairs))) ]

let step (json : t) =
  let pairs = match json with `Assoc pairs -> pairs | _ -> refuse "an object is expected" in
  let keys, read = field (one_of kinds_of_step) "step" pairs in
  read (fields ~allowed:("step" :: keys) json)

let cover_keys = [ "full"; "price"; "rest"; "divisor" ]

let listed_row json =
  let pairs = fields ~allowed:("above" :: "below" :: cover_keys) json in
  let above = field natural "above" pairs and below = field natural "below" pairs in
  let number key = field integer key pairs in
  if List.exists (fun key -> has key json) cover_keys then
    let full = field (list natural) "full" pairs in
    C.CoverRow (above, below, full, number "price", number "rest", number "divisor")
  else C.LeadRow (above, below)

let refutation json : C.edit_refutation =
  let pairs = fields ~allowed:[ "tree"; "rows" ] json in
  let steps = field (list step) "tree" pairs in
  require (List.length steps <= max_steps) "the tree has over 1,000,000 steps";
  { listed_rows = default [] (list listed_row) "rows" pairs; tree_steps = steps }
