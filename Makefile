.PHONY: run test lint m4

run: m4
	cargo run --release --locked -p arcangle-cli -- reparam "(t, t^3)"

test: m4
	cargo test --locked --workspace

lint: m4
	cargo fmt --all --check
	cargo clippy --locked --workspace --all-targets -- -D warnings
	RUSTDOCFLAGS="-D warnings" cargo doc --locked --workspace --no-deps

# GMP is built from source, which needs m4.
m4:
	@sh .ci/need m4 m4 --version
