# Column generation for graph coloring, as a chain of files under OUT (GNU Make).
#
#   make run GRAPH=g.col    color it and prove a bound; ends in OUT/result.jsonl
#   make prove              go on from that result to the chromatic number, or the least cost
#   make sweep GRAPHS=...   a run for each graph, seed and cell of GRID
#   make clean              remove what Make made
#
# A checkout also has setup, test, lint, paper and bench. Add --trace to see each command.

# GNU Make 3.81, which macOS ships, cannot tell a dry run from a real one here.
ifneq ($(filter 3.%,$(MAKE_VERSION)),)
  $(error cgatools needs GNU Make 4 or later, not $(MAKE_VERSION); on macOS, brew install make and run gmake)
endif

# $(call given,LETTER): whether Make has that one-letter option.
OPTIONS := $(firstword -$(MAKEFLAGS))
given = $(findstring $1,$(OPTIONS))

ifneq ($(call given,t),)
  $(error make -t would leave empty files in place of results; make -n shows what a run would do)
endif

# Under -n and -q, Make still runs the lines that call Make. They must then change nothing.
DRY := $(call given,n)$(call given,q)
unless_dry = $(if $(DRY),,$1)

# $(call output,COMMAND) is what the command prints. Use it for $(shell), which ignores a failure.
# Under -n it may ask about files that were not made, so there a failure is let pass.
FAILED := <failed>
output = $(call unless_failed,$(shell ($1) $(if $(call given,n),,|| echo '$(FAILED)')),$1)
unless_failed = $(if $(findstring $(FAILED),$1),$(error $(firstword $2) failed),$1)

# ---- Settings. OUT/settings.json records them, and a change starts the run again. ----

SEED ?= 1
# At most this many rounds. Left empty, the loop also ends when it looks hopeless.
ROUNDS ?=
# auto, local, exact, or cga for the paper's method throughout.
PRICING ?= auto
# 1 goes on past the rounded bound, to the fractional chromatic number.
FRACTIONAL ?= 0
# Coloring, pricing and diving jobs, each with its own seed. They run side by side under -j.
WORKERS ?= 1
# 0 leaves out the dives after the loop, or the short searches that try to close the gap.
DIVE ?= 1
CLOSE ?= 1
# GRAPH_FLAGS tells every command how to read the graph, and its rules and cost. The others are
# options for one command.
SETTINGS := SEED ROUNDS PRICING FRACTIONAL WORKERS DIVE CLOSE GRAPH_FLAGS COLOR_FLAGS \
            POOL_FLAGS MASTER_FLAGS PRICE_FLAGS DIVE_FLAGS INTEGER_FLAGS CLOSE_FLAGS CHECK_FLAGS

# These never change a run's files: a prefix such as srun for each heavy step, and its threads.
LAUNCH ?=
THREADS ?=

# ---- Paths are text: neither Make nor the shell may evaluate them. ----

define newline


endef
override GRAPH := $(value GRAPH)
override GRAPHS := $(subst $(newline), ,$(value GRAPHS))
override OUT := $(value OUT)

quote = '$(subst ','\'',$1)'
assign = $(foreach name,$1,$(call quote,$(name)=$($(name))))
special := $$ ` " ' \ ; & | < > ( ) [ ] { } * ? ! ~ ^ % : = \#

ifneq ($(findstring $(newline),$(GRAPH)$(OUT)),)
  $(error GRAPH and OUT cannot hold a line break)
endif
ifneq ($(strip $(word 2,x$(OUT)x) $(filter -%,$(OUT)) $(foreach c,$(special),$(findstring $c,$(OUT)))),)
  $(error OUT cannot start with - or hold a space or any of $(special))
endif

SELF := $(lastword $(MAKEFILE_LIST))
HERE := $(dir $(SELF))
CHECKOUT := $(and $(wildcard $(HERE)bin/launch),$(wildcard $(HERE)cgatools/pipeline))
BIN := $(if $(CHECKOUT),$(HERE)bin/)
STEP := $(BIN)cga-step
AGAIN := -f $(SELF) --no-print-directory

EXAMPLE := $(if $(CHECKOUT),$(HERE)instances/)queen9_9.col
graph := $(if $(filter -%,$(firstword $(GRAPH))),./)$(or $(GRAPH),$(EXAMPLE))
name = $(call output,printf '%s\n' $(call quote,$(graph)) | \
       LC_ALL=C sed 's|/*$$||; s|.*/||; s/\.col$$//; s/[^A-Za-z0-9._-]/_/g')
out := $(or $(patsubst %/,%,$(OUT)),runs/$(name))
sweep := $(or $(OUT),runs/sweep)

below = $(call output,awk -v end=$(call quote,$1) 'BEGIN { for (n = 0; n < end + 0; n++) print n }')
# $(call existing,FILES). $(realpath) looks at the disk, where $(wildcard) answers from memory.
existing = $(strip $(foreach file,$1,$(if $(realpath $(file)),$(file))))

MAKEFLAGS += --no-builtin-rules
.DEFAULT_GOAL := run
.SILENT:
.SECONDEXPANSION:
.PHONY: run prove sweep cells clean setup test lint paper bench FORCE

ifneq ($(origin LOCKED),command line)
# ---- The way in: lock OUT, drop the files of other settings, and call Make again. ----

enter = $(call unless_dry,$(STEP) open $(out) $(BIN)cga-graph $(call quote,$(graph)) \
        $(call assign,$(SETTINGS)) --)

run: setup $(if $(GRAPH),,$(EXAMPLE))
	$(enter) $(MAKE) $(AGAIN) LOCKED=1 run

$(out)/%.jsonl: setup FORCE
	$(enter) $(MAKE) $(AGAIN) LOCKED=1 $@

prove: setup $(if $(wildcard $(out)/result.jsonl),$(filter run,$(MAKECMDGOALS)),run)
	$(call unless_dry,$(STEP) lock $(out) --) $(MAKE) $(AGAIN) LOCKED=1 prove

sweep: setup
	$(call unless_dry,$(STEP) plan $(sweep) $(call assign,GRAPHS GRID SEEDS SEED COLOR_FLAGS) \
	    -- $(MAKE) $(AGAIN) cells)

# The plan sets CELLS to their count. Each is a whole `make run`, whose failure is only noted.
cells: $(if $(CELLS),$(addprefix cell-,$(call below,$(CELLS))))
	$(STEP) table $(sweep)

cell-%: FORCE
	$(STEP) cell $(sweep) $* -- $(MAKE) $(AGAIN) run CELLS= THREADS=$(or $(THREADS),1)

else
# ---- The pipeline. ----

run: $(out)/result.jsonl
	$(STEP) summary $(out) result.jsonl

prove: $(out)/proved.jsonl
	$(STEP) summary $(out) proved.jsonl

numbers := $(call below,$(or $(ROUNDS),200))
workers := $(call below,$(WORKERS))
previous = $(word $1,$(numbers))
columns := $(numbers:%=$(out)/columns-%.jsonl)

# An interrupted command still writes its best so far, so only success earns the real name.
tool = $(LAUNCH) $(BIN)$1 --quiet $(THREADS:%=--threads %) -o $@.part
keep = mv $@.part $@

paper := $(filter cga,$(PRICING))
fractional := $(filter 1,$(FRACTIONAL))
stepping := $(filter auto,$(PRICING))
G := $(GRAPH_FLAGS) $(call quote,$(graph))
seed = $(call output,echo $$(($(SEED) + 1000003 * $1)))
# $(call holding,PATTERN,FILES). grep ends with 1 when it finds nothing, and would read stdin.
holding = $(call output,grep -El '$1' /dev/null $(call existing,$2) || [ $$? = 1 ])
with_bounds = $(call holding,"type": *"bound",$(out)/colors.jsonl $1)
# $(call bounds_before,ROUND) and $(call round_files,ROUND)
bounds_before = $(call with_bounds,$(wordlist 1,$1,$(columns)))
round_files = $(foreach kind,pool duals columns,$(out)/$(kind)-$1.jsonl)
# Stepping goes on from the coloring, the pool and the last round's pricing.
warm = $(out)/colors.jsonl $(out)/pool-$1.jsonl \
       $(if $(filter-out 0,$1),$(out)/columns-$(call previous,$1).jsonl)
unique = $(if $1,$(firstword $1) $(call unique,$(filter-out $(firstword $1),$1)))

# $(call color,WORKER) and $(call price,ROUND,WORKER)
color = $(call tool,cga-color) --seed $(call seed,$1) $(if $(paper),--paper) $(COLOR_FLAGS) $G
price = $(call tool,wmip-price) --seed $(call seed,$2) --method $(PRICING) \
        $(if $(paper),-k $(call output,$(STEP) colors $(out) $1)) $(if $(fractional),--fractional) \
        $(if $(fractional),,$(if $(stepping),$(if $(filter 0 1 2,$1),--brief))) $(PRICE_FLAGS) $G \
        $(call unique,$(call bounds_before,$1) $(if $(stepping),$(call warm,$1))) $<

ifeq ($(WORKERS),1)
$(out)/colors.jsonl:
	$(call color,0)
	$(keep)

$(columns): $(out)/columns-%.jsonl: $(out)/duals-%.jsonl
	$(call price,$*,0)
	$(keep)
else
$(out)/colors.jsonl: $(workers:%=$(out)/worker-%-colors.jsonl)
	$(STEP) merge $@ $^

$(columns): $(out)/columns-%.jsonl: $(foreach w,$(workers),$(out)/worker-$w-columns-%.jsonl)
	$(STEP) merge $@ $^

$(out)/worker-%-colors.jsonl:
	$(call color,$*)
	$(keep)

# The stem is WORKER-columns-ROUND.
stem = $(word $1,$(subst -, ,$*))
$(out)/worker-%.jsonl: $(out)/duals-$$(call stem,3).jsonl
	$(call price,$(call stem,3),$(call stem,1))
	$(keep)
endif

# The first pool comes from the colorings, and each later one from the round before.
pool_inputs = $(if $(filter 0,$1),$(out)/colors.jsonl,$(call round_files,$(call previous,$1)))

$(numbers:%=$(out)/pool-%.jsonl): $(out)/pool-%.jsonl: $$(call pool_inputs,$$*)
	$(call tool,cga-pool) --seed $(SEED) $(if $(fractional),,$(if $(stepping),--core)) \
	    $(POOL_FLAGS) $G $^
	$(keep)

$(numbers:%=$(out)/duals-%.jsonl): $(out)/duals-%.jsonl: $(out)/pool-%.jsonl
	$(call tool,rmp-solve) --seed $(SEED) $(MASTER_FLAGS) $G $<
	$(keep)

# The loop. A verdict prints the round's line and may write stop.txt; later rounds then do nothing.
going = $(if $(DRY)$(call existing,$(out)/stop.txt),,$1)
last = $(patsubst $(out)/columns-%.jsonl,%,$(lastword $(call existing,$(columns))))

# The same verdict writes stop.jsonl, so it is given again if that is lost.
$(out)/stop.txt: $(out)/colors.jsonl $(wildcard $(columns)) \
                 $(if $(wildcard $(out)/stop.jsonl),,FORCE)
	rm -f $@
	$(STEP) verdict $(out)
	$(if $(numbers),$(MAKE) $(AGAIN) $(if $(DRY),$(word 1,$(columns)),round-$(lastword $(numbers))))

$(numbers:%=round-%): round-%: $$(if $$(filter 0,$$*),FORCE,round-$$(call previous,$$*))
	+$(call going,$(MAKE) $(AGAIN) $(out)/columns-$*.jsonl)
	$(call going,$(STEP) verdict $(out) $*)

# ---- After the loop: a quick search, dives, the integer master, and a longer search. ----

# $(call gap,FILES) is none, narrow or wide. Where a record says that it is none, grep is quicker.
met = $(call holding,"reason":"bounds-meet"|"status":"optimal",$(out)/stop.jsonl $1)
gap = $(if $(DRY),narrow,$(if $(call met,$1),none,$(call output,$(STEP) gap $(out) $1)))
# $(call on_gap,GAPS,FILES,COMMAND) runs the command, if there is one, at a gap of those kinds.
on_gap = $(if $(and $3,$(filter $1,$(call gap,$2))),$3,head -n 1 $(out)/colors.jsonl > $@.part)

last_round = $(if $(last),$(call round_files,$(last)))
bounds = $(sort $(out)/colors.jsonl $(call with_bounds,$(columns)))

# $(call search,NUMBER,EFFORT,FILES)
search = $(call tool,cga-solve) --seed $(call seed,$1) --effort $2 --proof $(out)/proofs \
         --relative --pool $(out)/closed-pool.jsonl $(CLOSE_FLAGS) $G \
         $(call unique,$3 $(bounds) $(last_round))
closing := $(if $(paper),,$(filter 1,$(CLOSE)))
# The quick search is to spare the dear steps. A limit in CLOSE_FLAGS is for one search, not two.
trying = $(and $(closing),$(last),$(if $(filter --effort% --time-limit%,$(CLOSE_FLAGS)),,yes))

$(out)/tried.jsonl: $(out)/stop.txt
	$(call on_gap,narrow,,$(if $(trying),$(call search,0,3)))
	$(keep)

dive = $(call tool,cga-dive) --seed $(call seed,$1) $(DIVE_FLAGS) $G \
       $(call unique,$(bounds) $< $(last_round))
diving = $(and $(last),$(filter 1,$(DIVE)),$(if $(paper),,yes))

ifeq ($(WORKERS),1)
$(out)/dived.jsonl: $(out)/tried.jsonl
	$(call on_gap,narrow wide,$<,$(if $(diving),$(call dive,0)))
	$(keep)
else
$(out)/dived.jsonl: $(workers:%=$(out)/worker-%-dived.jsonl)
	$(STEP) merge $@ $^

$(workers:%=$(out)/worker-%-dived.jsonl): $(out)/worker-%-dived.jsonl: $(out)/tried.jsonl
	$(call on_gap,narrow wide,$<,$(if $(diving),$(call dive,$*)))
	$(keep)
endif

integer = $(call tool,rmp-solve) --integer --seed $(SEED) $(INTEGER_FLAGS) $G \
          $(out)/colors.jsonl $(out)/pool-$(last).jsonl $(out)/columns-$(last).jsonl $^

# The master of a hopeless loop is dear and far from its optimum, and has nothing to add to a dive.
hopeless = $(call holding,"hopeless",$(out)/stop.jsonl)

$(out)/integer.jsonl: $(out)/tried.jsonl $(out)/dived.jsonl
	$(call on_gap,narrow wide,$^,$(if $(last),$(if $(and $(diving),$(hopeless)),,$(integer))))
	$(keep)

after_loop := $(out)/tried.jsonl $(out)/dived.jsonl $(out)/integer.jsonl

$(out)/closed.jsonl: $(after_loop)
	$(call on_gap,narrow wide,$^,$(if $(closing),$(call search,1,10,$^)))
	rmdir $(out)/proofs 2> /dev/null || :
	$(keep)

$(out)/result.jsonl: $(out)/closed.jsonl
	$(call tool,cga-check) $(CHECK_FLAGS) $G $(after_loop) $< $(bounds) \
	    $(and $(fractional),$(last),$(out)/duals-$(last).jsonl)
	$(keep)

# Each `make prove` goes on from the one before. Without GRAPH, it takes the run's own graph.
proved_graph = $(if $(GRAPH),$G,$(call output,$(STEP) graph $(out)))

$(out)/solved.jsonl: FORCE
	$(call tool,cga-solve) --seed $(SEED) --proof $(out)/proofs --pool $(out)/solved-pool.jsonl \
	    $(SOLVE_FLAGS) $(proved_graph) \
	    $(if $(DRY),$(out)/result.jsonl,$(call output,$(STEP) known $(out)))
	$(keep)

$(out)/proved.jsonl: $(out)/solved.jsonl
	$(call tool,cga-check) --proof $(out)/proofs $(CHECK_FLAGS) $(proved_graph) $<
	$(keep)

endif

cleaned = $(if $(GRAPH)$(OUT),$(out),runs)

ifndef CHECKOUT
# ---- An installed package: the commands are on the PATH. ----

setup:
	command -v $(STEP) > /dev/null || { echo "cgatools' commands are not on the PATH" >&2; exit 1; }

$(EXAMPLE): | setup
	cga-graph --quiet --generate queen:9 --to dimacs -o $@

clean: setup
	$(STEP) clean $(cleaned)

else
# ---- A checkout: locked dependencies in .venv, and the kernels compiled in place. ----

PYTHON ?= python3
VENV := $(HERE).venv/bin
sources = $(call output,find $(HERE)cgatools -name '*.$1')

# $(call install,STAMPS) hands them to a Make of their own, so that `make -B run` starts only the
# run again. Two Makes that start in a fresh checkout take turns.
installer = $(MAKE) $(AGAIN) -j2 INSTALLING=1 \
            $(if $(filter setup,$(MAKECMDGOALS)),$(addprefix -,$(call given,B)))
install = export MAKEFLAGS=; $(installer) --question $1 || \
          $$(command -v flock > /dev/null && echo flock $(SELF)) $(installer) $1

setup:
	$(call install,$(HERE)build/bytecode.stamp $(HERE).venv/packages.stamp)

ifeq ($(origin INSTALLING),command line)
KERNELS := $(foreach ending,pyx pxd h,$(call sources,$(ending)))
LOCK := $(HERE)requirements.lock
AS_LOCKED := --quiet --disable-pip-version-check --constraint $(LOCK)
PIP := $(VENV)/python -m pip install $(AS_LOCKED)
FIRST := --no-compile pip setuptools Cython

# Python's own pip fills a new .venv seconds sooner than venv can give it one, but may be absent.
borrow_pip = $(PYTHON) -m venv --clear --without-pip $(HERE).venv && \
             $(PYTHON) -m pip --python $(VENV)/python install $(AS_LOCKED) $(FIRST) 2> /dev/null

# A run starts dozens of processes, and Python may be set not to cache what they import. Importing
# these caches what the commands use of their dependencies, in a fraction of the time that all take.
PRELOADED := cvxpy, networkx, python_calamine, rich.console, xlsxwriter
unexport PYTHONDONTWRITEBYTECODE

# Cython comes first, so that the kernels compile while the other packages install.
$(HERE).venv/cython.stamp: $(LOCK)
	echo "Installing Cython in .venv"
	test -x $(VENV)/pip || $(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or \
	    sys.exit("cgatools needs Python 3.11 or later: try make PYTHON=python3.11")'
	if test -x $(VENV)/pip; then $(PIP) $(FIRST); \
	else $(borrow_pip) || { $(PYTHON) -m venv --clear $(HERE).venv && $(PIP) $(FIRST); }; fi
	touch $@

$(HERE).venv/packages.stamp: $(HERE)pyproject.toml $(HERE).venv/cython.stamp
	echo "Installing the packages that the commands need"
	$(VENV)/python -c 'import sys, tomllib; project = tomllib.load(sys.stdin.buffer)["project"]; \
	    print(*project["dependencies"], sep="\n")' < $< > $(@:.stamp=.txt)
	$(PIP) --no-compile --requirement $(@:.stamp=.txt)
	$(VENV)/python -P -c 'import $(PRELOADED)'
	touch $@

$(HERE).venv/locked.stamp: $(LOCK) | $(HERE).venv/packages.stamp
	echo "Installing the packages that the tests and linters need"
	$(PIP) --compile --requirement $<
	touch $@

$(HERE)build/kernels.stamp: $(HERE).venv/cython.stamp $(HERE)setup.py $(KERNELS)
	echo "Compiling the kernels"
	cd $(HERE) && .venv/bin/python setup.py --quiet build_ext --inplace
	touch $@

$(HERE)build/bytecode.stamp: $(HERE)build/kernels.stamp $(call sources,py)
	$(VENV)/python -m compileall -q $(HERE)cgatools
	touch $@
endif

test: setup
	$(call install,$(HERE).venv/locked.stamp)
	cd $(HERE) && MAKEFLAGS= MAKELEVEL= .venv/bin/python -m pytest -q \
	    -n auto --maxprocesses 4 --dist loadfile $(TEST_FLAGS)

lint:
	$(call install,$(HERE).venv/locked.stamp)
	cd $(HERE) && .venv/bin/ruff check . && .venv/bin/ruff format --check .
	cd $(HERE) && PATH="$$PWD/.venv/bin:$$PATH" cython-lint \
	    $$(find cgatools -name '*.pyx' -o -name '*.pxd')
	cd $(HERE) && .venv/bin/mypy

# The shell expands the patterns in a variable without running any of it, and splits no match.
benchmark = folders=$(call quote,$(GRAPHS:~/%=$(HOME)/%)); \
            $(VENV)/python $(HERE)benchmarks/$1.py $$folders

paper: setup
	$(call benchmark,paper) $(PAPER_FLAGS)

bench: setup
	$(call benchmark,bench) $(BENCH_FLAGS)

# With GRAPH or OUT, that run or sweep. With neither, all under runs/ and the compiled kernels.
clean:
	test ! -d $(cleaned) || $(STEP) clean $(cleaned)
ifeq ($(GRAPH)$(OUT),)
	rm -f $(patsubst %.pyx,%.*.so,$(call sources,pyx))
	cd $(HERE) && rm -rf build/cgatools build/lib.* build/temp.* build/*.stamp
	rmdir $(HERE)build 2> /dev/null || :
endif

endif
