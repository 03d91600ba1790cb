//! FPCore gives errors or a sound program, as [`source`](crate::source) does. The file's first core is taken.

use vpiac_lang::Arguments;

use crate::project;
use crate::source::{check_compiler, spelt};

const WORDS: &str = "0 1 2 -1 1/3 1e999999 0x1p-9999 PI TRUE SQRT2 + - * / < <= == != > and or not if let let* \
    while while* for for* tensor tensor* array ref size dim digits cast ! pow fmod cbrt copysign sqrt fma floor \
    :pre :example :precision integer FPCore";

/// Between them they have every form.
const CORES: [&str; 4] = [
    "(FPCore (x (! :precision integer n)) :pre (let ([a 2]) (and (< 0 x PI) (>= 9 n a) (!= x 1 2)))
       (while* (< i n) ([i 0 (+ i 1)] [s x (if (or (< s 2) (not (== i 3))) (twice s) (fmod s 3))]) (cbrt s)))
     (FPCore twice (y) (let* ([z (* y 2)] [w (digits 3 -1 10)]) (! :precision binary32 (- z w))))",
    "(FPCore ((A m n) (v n))
       (tensor ([i m]) (for ([j n]) ([s 0 (fma (ref A i j) (ref v j) s)]) (/ s (size A 1) (dim v)))))",
    "(FPCore ((v 2)) :example ([v (array 1/2 0x1.8p1)])
       (array v (tensor* ([i 2]) ([s 1 (pow s 2)]) (cast (+ s (ref v i))))))",
    "(FPCore () (for* ([i 2] [j 3]) ([a 1 (+ a j)] [b TRUE (< i j)]) (while b ([b FALSE b]) a)))
     (FPCore () 1)",
];

/// The examples, the compiler's tests, and cores of its own.
pub fn seeds() -> Vec<Vec<u8>> {
    [project::files(&["programs", "lang/tests/errors"], "fpcore"), CORES.map(Vec::from).into()].concat()
}

/// Whether the bytes compile.
pub fn check(bytes: &[u8]) -> bool {
    let text = spelt(bytes, WORDS);
    check_compiler(|target| target.compile_fpcore("", &text, Some("1"), Arguments::SuggestedOrInput))
        .is_some()
}
