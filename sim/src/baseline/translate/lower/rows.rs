//! Patterns for families of rows that are lowered alike. The matches that use them have no wildcard, so the
//! compiler asks for each new row under each method.

macro_rules! rows {
    ($($variant:ident)*) => { $(vpiac_isa::instruction::UnitOp::$variant { .. })|* };
}

/// The elementary functions of numbers. Each is the library's routine of the same name.
macro_rules! functions {
    () => {
        $crate::baseline::translate::lower::rows::rows!(
            Exp Exp2 Exp10 Expm1 Log Log2 Log10 Log1p Sin Cos Tan Asin Acos Atan Atan2
            Sinh Cosh Tanh Asinh Acosh Atanh Pow Pown
        )
    };
}

/// Those of intervals, likewise.
macro_rules! interval_functions {
    () => {
        $crate::baseline::translate::lower::rows::rows!(
            IExp IExp2 IExp10 IExpm1 ILog ILog2 ILog10 ILog1p ISin ICos ITan IAsin IAcos IAtan IAtan2
            ISinh ICosh ITanh IAsinh IAcosh IAtanh IPow IPown
        )
    };
}

/// What [`number_row`](super::Coder::number_row) takes: the processor's own rows, and those that it derives.
macro_rules! number_rows {
    () => {
        $crate::baseline::translate::lower::rows::rows!(
            Mov Neg Abs Add Sub Mul Div Sqrt Eq Ne Lt Le Gt Ge
            Literal Load Store FromInt ToInt Read Print Free Flags ClearFlags
            Dot Fma CAdd CSub CMul CDiv CDot
        ) | $crate::baseline::translate::lower::rows::functions!()
    };
}

pub(super) use {functions, interval_functions, number_rows, rows};
