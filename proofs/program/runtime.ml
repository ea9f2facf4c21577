(* What the extracted checker calls in place of Table.v's lists and Budget.v's no-ops. Trusted. *)

(** The certificate is wrong. *)
exception Refused of string

(** The certificate may be right, but this program cannot say so. *)
exception Unchecked of string

(* Tables. An index is never negative. *)

let get default table i =
  if Z.lt i (Z.of_int (Array.length table)) then table.(Z.to_int i) else default

let tabulate n f = Array.init (Z.to_int n) (fun i -> f (Z.of_int i))

let gather n pairs =
  let table = Array.make (Z.to_int n) [] in
  let add (i, value) = if Z.lt i n then table.(Z.to_int i) <- value :: table.(Z.to_int i) in
  List.iter add (List.rev pairs);
  table

(* Refusals. These give back what the Coq definitions do, or else raise. *)

let operations_left = ref Z.zero

(** What one operation costs. It is more where the election's numbers are long. *)
let operation_cost = ref Z.one

let spend operations work =
  operations_left := Z.sub !operations_left (Z.mul operations !operation_cost);
  if Z.sign !operations_left < 0 then
    raise (Unchecked "it takes more than its budget of operations");
  work ()

let require condition fault = condition || raise (Refused fault)

let within place work =
  try work () with Refused fault when place <> "" -> raise (Refused (place ^ ", " ^ fault))
