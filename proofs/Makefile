# Checks every proof in this folder, and builds the program. `make verified`, one folder up, runs this.
BUILD := ../build/verified
PROOFS := $(sort $(wildcard *.v Added/*.v Edits/*.v Examples/*.v))
# The program's own files, each after those that it uses. The extracted checker comes second.
READER := program/json.ml Edits/read_tree.ml $(addprefix program/,read_election.ml read_proofs.ml \
	read_claims.ml statement.ml main.ml)
COQC := coqc -q -noglob -Q . Unseat
OCAMLOPT := ocamlfind ocamlopt -inline 100 -w +a-4-9-40-41-42-44-45-70-58 -package unix,yojson,zarith

.DELETE_ON_ERROR:
.PHONY: all
all: ../build/unseat-verified

%.vo: %.v
	$(COQC) $<

$(BUILD):
	mkdir -p $@

# Coq prints one line for each theorem that rests on no axiom, and more for any that does.
$(BUILD)/assumptions.txt: program/Assumptions.v $(PROOFS:.v=.vo) | $(BUILD)
	$(COQC) $< > $@
	test -s $@ && ! grep -v '^Closed under the global context$$' $@

$(BUILD)/checker.ml: program/Extract.v Sound.vo | $(BUILD)
	$(COQC) $<

../build/unseat-verified: $(BUILD)/assumptions.txt $(BUILD)/checker.ml program/runtime.ml $(READER)
	cp program/runtime.ml $(READER) $(BUILD)
	cd $(BUILD) && $(OCAMLOPT) -c runtime.ml && $(OCAMLOPT) -w -a -c checker.mli checker.ml && \
		$(OCAMLOPT) -linkpkg runtime.cmx checker.cmx $(notdir $(READER)) -o ../unseat-verified

.depends: $(PROOFS)
	coqdep -Q . Unseat $^ > $@

include .depends
