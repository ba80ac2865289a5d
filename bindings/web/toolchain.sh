# shellcheck shell=bash
# For `build` and `check`, which run in this folder: sees to it that `cargo` can build WebAssembly.

target=wasm32-unknown-unknown
built=${CARGO_TARGET_DIR:-$PWD/../../target}
export CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUSTFLAGS='-C target-feature=+simd128'

has_target() { [ -d "$(rustc --print target-libdir --target $target)" ]; }

if ! has_target && ! rustup target add $target; then
    # conda-forge's library for the target works only with conda-forge's compiler.
    if ! [ -x "$built/rust-wasm/bin/rustc" ]; then
        if ! command -v micromamba >/dev/null; then
            echo "Rust lacks the target $target. Install rustup or micromamba, and try again." >&2
            exit 1
        fi
        version=$(rustc --version | cut -d ' ' -f 2)
        micromamba create --yes --quiet --prefix "$built/rust-wasm" --channel conda-forge \
            "rust=$version" "rust-std-$target=$version"
    fi
    PATH=$built/rust-wasm/bin:$PATH
    # That compiler would otherwise look for conda's own C compiler to link build scripts.
    host=$(rustc --print host-tuple | tr a-z- A-Z_)
    export "CARGO_TARGET_${host}_LINKER=${CC:-cc}"
fi
