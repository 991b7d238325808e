.PHONY: run test lint python systems proofs features feanor installs mutants bench soak fuzz m4
.NOTPARALLEL:

PYTHON ?= python3
VENV := target/venv
FEANOR := --manifest-path crates/feanor/Cargo.toml
CURVES ?= 10000
FUZZ_SECONDS ?= 300
SEEDS ?= .ci/fuzz/seeds tests/data/schema-1

run: m4
	cargo run --locked --bin arcangle -- reparam "(t, t^3)"

test: m4 python
	cargo test --locked
	$(VENV)/bin/pytest -q

python: m4 $(VENV)/ready
	VIRTUAL_ENV="$(CURDIR)/$(VENV)" $(VENV)/bin/maturin develop --locked --quiet

# Mathics3 pins its own SymPy, so it gets an environment of its own.
systems: python
	@sh .ci/need pari-gp gp --version
	@sh .ci/need texlive-latex-base pdflatex --version
	test -x target/mathics/bin/mathics3 || { $(PYTHON) -m venv target/mathics && \
		target/mathics/bin/pip install -q --disable-pip-version-check Mathics3==10.0.1 packaging; }
	cargo build --locked --bin arcangle
	MATHICS="$(CURDIR)/target/mathics/bin/mathics3" $(VENV)/bin/pytest -q tests/systems

proofs: python
	@sh .ci/need coq coqc --version
	@sh .ci/need libcoq-interval sh -c 'test -d "$$(coqc -where)/user-contrib/Interval"'
	$(VENV)/bin/pytest -q tests/proofs

mutants: m4
	$(PYTHON) .ci/mutants.py $(ONLY)

lint: m4 $(VENV)/ready
	cargo fmt --all --check
	rustfmt --edition 2024 --check .ci/fuzz/fuzz_targets/*.rs
	cargo clippy --locked --workspace --all-targets --all-features -- -D warnings
	RUSTDOCFLAGS="-D warnings" cargo doc --locked --no-deps --all-features
	$(VENV)/bin/python .ci/api.py target/doc tests/released/api.txt
	$(VENV)/bin/python .ci/mutants.py --check
	$(VENV)/bin/ruff format --check
	$(VENV)/bin/ruff check
	$(VENV)/bin/mypy

features: m4
	for feature in "" malachite num-bigint serde; do \
		cargo clippy --locked -p arcangle --features "$$feature" -- -D warnings || exit 1; \
	done
	cargo test --locked -p arcangle-tests --features interop --test interop

feanor: export RUSTC_BOOTSTRAP = 1
feanor: export CARGO_TARGET_DIR = $(CURDIR)/target/feanor
feanor: m4
	cargo fmt $(FEANOR) --check
	cargo clippy --locked $(FEANOR) --all-targets -- -D warnings
	RUSTDOCFLAGS="-D warnings" cargo doc --locked $(FEANOR) --no-deps
	cargo test --locked $(FEANOR)

installs: m4 $(VENV)/ready
	bash .ci/installs

bench: m4 $(VENV)/ready
	@sh .ci/need pari-gp gp --version
	@sh .ci/need libflint-arb-dev sh -c 'echo "#include <acb_calc.h>" | cc -I/usr/include/flint -E -'
	cargo build --locked --release --bin arcangle
	VIRTUAL_ENV="$(CURDIR)/$(VENV)" $(VENV)/bin/maturin develop --locked --release --quiet
	cargo bench --locked -p arcangle-benches --bench report -- $(ONLY)

soak: m4
	cargo run --release --locked -p arcangle-tests --example soak -- $(CURVES) $(SEED)

# Needs cargo-fuzz.
fuzz: m4
	mkdir -p .ci/fuzz/corpus/parsers
	RUSTC_BOOTSTRAP=1 cargo fuzz run --fuzz-dir .ci/fuzz --sanitizer none --debug-assertions parsers \
		.ci/fuzz/corpus/parsers $(SEEDS) -- \
		-dict=.ci/fuzz/words.dict -max_total_time=$(FUZZ_SECONDS) -timeout=5 -rss_limit_mb=1000

# GMP is built from source, which needs m4.
m4:
	@sh .ci/need m4 m4 --version

$(VENV)/ready: .ci/requirements.txt
	@sh .ci/need python3-venv $(PYTHON) -c "import ensurepip"
	$(PYTHON) -m venv $(VENV)
	$(VENV)/bin/pip install -q --disable-pip-version-check -r $<
	touch $@
