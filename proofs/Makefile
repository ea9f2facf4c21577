# Checks every proof in this folder. `make verified`, one folder up, runs this.
SOURCES := $(sort $(wildcard *.v */*.v))

.PHONY: proofs
proofs: $(SOURCES:.v=.vo)

%.vo: %.v
	coqc -q -noglob -Q . Unseat $<

.depends: $(SOURCES)
	coqdep -Q . Unseat $^ > $@

include .depends
