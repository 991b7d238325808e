.PHONY: run test lint bench m4

run: m4
	cargo run --release --locked -p arcangle-cli -- reparam "(t, t^3)"

test: m4
	cargo test --locked --workspace

lint: m4
	cargo fmt --all --check
	cargo clippy --locked --workspace --all-targets -- -D warnings
	RUSTDOCFLAGS="-D warnings" cargo doc --locked --workspace --no-deps

bench: m4
	@sh .ci/need pari-gp gp --version
	@sh .ci/need libflint-arb-dev sh -c 'echo "#include <acb_calc.h>" | cc -I/usr/include/flint -E -'
	cargo bench --locked -p arcangle-benches --bench report -- $(ONLY)

# GMP is built from source, which needs m4.
m4:
	@sh .ci/need m4 m4 --version
