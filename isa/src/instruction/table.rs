//! The instruction table. Object files hold the opcodes, so a row keeps its number for good.

use super::{
    Address, Double, FPair, FReg, Int, IntervalId, Kind, NumberId, Operand, Row, Slot, Target, TextId, VPair,
    VReg, Vector, XReg, instructions,
};
use crate::format::Rounding;

instructions! {
    /// An instruction of the host, the same on both machines.
    HostOp:

    "Integers" {
        0x001 Mov "mov" (d: XReg, a: Int) "d = a.";
        0x002 Add "add" (d: XReg, a: XReg, b: Int) "d = a + b, modulo 2^64.";
        0x003 Sub "sub" (d: XReg, a: XReg, b: Int) "d = a − b, modulo 2^64.";
        0x004 Mul "mul" (d: XReg, a: XReg, b: Int) "d = a × b, modulo 2^64.";
        0x005 MulHigh "mulhu" (d: XReg, a: XReg, b: Int) "d = the high word of the unsigned product a × b.";
        0x006 Div "div" (d: XReg, a: XReg, b: Int) "d = a / b, toward zero, modulo 2^64. Traps if b is 0.";
        0x007 Rem "rem" (d: XReg, a: XReg, b: Int) "d = the remainder of `div`, with the sign of a. Traps if b is 0.";
        0x008 Neg "neg" (d: XReg, a: XReg) "d = −a, modulo 2^64.";
        0x009 And "and" (d: XReg, a: XReg, b: Int) "d = a and b, bit by bit.";
        0x00a Or "or" (d: XReg, a: XReg, b: Int) "d = a or b, bit by bit.";
        0x00b Xor "xor" (d: XReg, a: XReg, b: Int) "d = a exclusive-or b, bit by bit.";
        0x00c Shl "shl" (d: XReg, a: XReg, b: Int) "d = a shifted left by b modulo 64.";
        0x00d Shr "shr" (d: XReg, a: XReg, b: Int) "d = a shifted right by b modulo 64, with zeros coming in.";
        0x00e Sar "sar" (d: XReg, a: XReg, b: Int) "d = a shifted right by b modulo 64, with its sign coming in.";
        0x010 Eq "eq" (d: XReg, a: XReg, b: Int) "d = 1 if a = b, else 0.";
        0x011 Ne "ne" (d: XReg, a: XReg, b: Int) "d = 1 if a ≠ b, else 0.";
        0x012 Lt "lt" (d: XReg, a: XReg, b: Int) "d = 1 if a < b, else 0.";
        0x013 Le "le" (d: XReg, a: XReg, b: Int) "d = 1 if a ≤ b, else 0.";
        0x014 Gt "gt" (d: XReg, a: XReg, b: Int) "d = 1 if a > b, else 0.";
        0x015 Ge "ge" (d: XReg, a: XReg, b: Int) "d = 1 if a ≥ b, else 0.";
        0x016 LtUnsigned "ltu" (d: XReg, a: XReg, b: Int) "d = 1 if a < b as unsigned words, else 0.";
        0x018 Load "ld" (d: XReg, from: Address) "Loads a word.";
        0x019 Store "st" (a: XReg, to: Address) "Stores a word.";
    }
    "Control" {
        0x020 Beq "beq" (a: XReg, b: Int, to: Target) "Branches if a = b.";
        0x021 Bne "bne" (a: XReg, b: Int, to: Target) "Branches if a ≠ b.";
        0x022 Blt "blt" (a: XReg, b: Int, to: Target) "Branches if a < b.";
        0x023 Ble "ble" (a: XReg, b: Int, to: Target) "Branches if a ≤ b.";
        0x024 Bgt "bgt" (a: XReg, b: Int, to: Target) "Branches if a > b.";
        0x025 Bge "bge" (a: XReg, b: Int, to: Target) "Branches if a ≥ b.";
        0x026 Beqz "beqz" (a: XReg, to: Target) "Branches if a is 0, or false.";
        0x027 Bnez "bnez" (a: XReg, to: Target) "Branches if a is not 0, or true.";
        0x028 Jump "jmp" (to: Target) "Branches always.";
        0x029 Call "call" (to: Target) "Branches, and leaves the place of the next instruction in `ra`.";
        0x02a Return "ret" () "Branches to the place in `ra`.";
        0x02b Nop "nop" () "Does nothing for a cycle.";
        0x02c Exit "exit" (status: Int) "Ends the program with this status, 0 to 255. Running off the end is `exit 0`.";
        0x02d Trap "trap" (message: TextId) "Stops the program with this message.";
        0x02e TrapWith "trap" (message: TextId, a: Int, b: Int) "The same, with a for the message's first `{}` and b for its second.";
    }
    "Settings" {
        0x030 SetPrecision "prec" (words: Int) "Later results have this many words. Traps outside 1 to 32.";
        0x031 SetDouble "prec" (double: Double) "Later results are doubles.";
        0x032 GetPrecision "getprec" (d: XReg) "d = the precision in words, or 0 for `double`.";
        0x033 SetRounding "round" (mode: Rounding) "Later numbers are rounded this way. Intervals always round outward.";
        0x034 RestoreRounding "round" (mode: XReg) "The same, by the mode's number. Traps outside 0 to 3.";
        0x035 GetRounding "getround" (d: XReg) "d = 0 for `nearest`, 1 for `down`, 2 for `up`, 3 for `zero`.";
    }
    "Text and integers in and out" {
        0x040 PrintText "print" (text: TextId) "Prints a string.";
        0x041 Print "print" (a: XReg) "Prints an integer in decimal.";
        0x042 Read "read" (d: XReg) "Reads an integer. Traps if the input has none next.";
        0x043 More "more" (d: XReg) "d = 1 if the input has another value, else 0.";
    }
}

instructions! {
    /// An instruction of the arithmetic unit.
    UnitOp:

    "Numbers" {
        0x100 Mov "mov" .d (d: FReg, a: FReg) "d = a, rounded.";
        0x101 Neg "neg" .d (d: FReg, a: FReg) "d = −a, rounded.";
        0x102 Abs "abs" .d (d: FReg, a: FReg) "d = the magnitude of a, rounded.";
        0x103 Add "add" .d (d: FReg, a: FReg, b: FReg) "d = a + b, rounded.";
        0x104 Sub "sub" .d (d: FReg, a: FReg, b: FReg) "d = a − b, rounded.";
        0x105 Mul "mul" .d (d: FReg, a: FReg, b: FReg) "d = a × b, rounded.";
        0x106 Div "div" .d (d: FReg, a: FReg, b: FReg) "d = a / b, rounded.";
        0x107 Sqrt "sqrt" .d (d: FReg, a: FReg) "d = √a, rounded.";
        0x108 Dot "dot" .d (d: FReg, n: Int, a: Vector, b: Vector) "d = the exact sum of n products, rounded once. Traps if n < 0.";
        0x109 Fma "fma" .d (d: FReg, a: FReg, b: FReg, c: FReg) "d = a × b + c, rounded once.";
    }
    "Functions of numbers" {
        0x150 Exp "exp" .d (d: FReg, a: FReg) "d = e^a, rounded.";
        0x151 Exp2 "exp2" .d (d: FReg, a: FReg) "d = 2^a, rounded.";
        0x152 Exp10 "exp10" .d (d: FReg, a: FReg) "d = 10^a, rounded.";
        0x153 Expm1 "expm1" .d (d: FReg, a: FReg) "d = e^a − 1, rounded.";
        0x154 Log "log" .d (d: FReg, a: FReg) "d = the natural logarithm of a, rounded.";
        0x155 Log2 "log2" .d (d: FReg, a: FReg) "d = the logarithm of a to base 2, rounded.";
        0x156 Log10 "log10" .d (d: FReg, a: FReg) "d = the logarithm of a to base 10, rounded.";
        0x157 Log1p "log1p" .d (d: FReg, a: FReg) "d = the natural logarithm of 1 + a, rounded.";
        0x158 Sin "sin" .d (d: FReg, a: FReg) "d = sin a, rounded.";
        0x159 Cos "cos" .d (d: FReg, a: FReg) "d = cos a, rounded.";
        0x15a Tan "tan" .d (d: FReg, a: FReg) "d = tan a, rounded.";
        0x15b Asin "asin" .d (d: FReg, a: FReg) "d = asin a, rounded.";
        0x15c Acos "acos" .d (d: FReg, a: FReg) "d = acos a, rounded.";
        0x15d Atan "atan" .d (d: FReg, a: FReg) "d = atan a, rounded.";
        0x15e Atan2 "atan2" .d (d: FReg, a: FReg, b: FReg) "d = the angle of the point (b, a), from −π to π, rounded.";
        0x15f Sinh "sinh" .d (d: FReg, a: FReg) "d = sinh a, rounded.";
        0x160 Cosh "cosh" .d (d: FReg, a: FReg) "d = cosh a, rounded.";
        0x161 Tanh "tanh" .d (d: FReg, a: FReg) "d = tanh a, rounded.";
        0x162 Asinh "asinh" .d (d: FReg, a: FReg) "d = asinh a, rounded.";
        0x163 Acosh "acosh" .d (d: FReg, a: FReg) "d = acosh a, rounded.";
        0x164 Atanh "atanh" .d (d: FReg, a: FReg) "d = atanh a, rounded.";
        0x165 Pow "pow" .d (d: FReg, a: FReg, b: FReg) "d = a^b, rounded.";
        0x166 Pown "pown" .d (d: FReg, a: FReg, b: Int) "d = a to the integer power b, rounded.";
    }
    "Comparing numbers" {
        0x120 Eq "eq" (d: XReg, a: FReg, b: FReg) "d = 1 if a = b, else 0. The zeros are equal, and NaN equals nothing.";
        0x121 Ne "ne" (d: XReg, a: FReg, b: FReg) "d = 1 if `eq` gives 0, else 0.";
        0x122 Lt "lt" (d: XReg, a: FReg, b: FReg) "d = 1 if a < b, else 0.";
        0x123 Le "le" (d: XReg, a: FReg, b: FReg) "d = 1 if a ≤ b, else 0.";
        0x124 Gt "gt" (d: XReg, a: FReg, b: FReg) "d = 1 if a > b, else 0.";
        0x125 Ge "ge" (d: XReg, a: FReg, b: FReg) "d = 1 if a ≥ b, else 0.";
    }
    "Moving numbers" {
        0x130 Literal "li" .d (d: FReg, value: NumberId) "d = the literal, rounded.";
        0x131 Load "ld" (d: FReg, from: Slot) "Loads a number, at the length that it has.";
        0x132 Store "st" (a: FReg, to: Slot) "Stores a number: exactly, or rounded if the slot is a `double`.";
        0x133 FromInt "fromint" .d (d: FReg, a: Int) "d = the integer a, rounded.";
        0x134 ToInt "toint" (d: XReg, a: FReg) "d = a, toward zero. Traps if 64 bits cannot hold that.";
        0x135 Read "read" .d (d: FReg) "Reads a number, and rounds it. Traps if the input has none next.";
        0x136 Print "print" .d (a: FReg) "Prints a number in decimal.";
        0x137 Free "free" (d: FReg) "d = 0, which gives its words back to the register file.";
    }
    "Flags" {
        0x140 Flags "flags" (d: XReg) "d = the sticky flags: 1 inexact, 2 underflow, 4 overflow, 8 division by zero, 16 invalid, 32 unsettled.";
        0x141 ClearFlags "clrflags" () "Clears the flags.";
    }
    "Intervals" {
        0x200 IMov "imov" .d (d: VReg, a: VReg) "d = a, rounded outward.";
        0x201 INeg "ineg" .d (d: VReg, a: VReg) "d = −a.";
        0x202 IAbs "iabs" .d (d: VReg, a: VReg) "d = the magnitudes of a's points.";
        0x203 IAdd "iadd" .d (d: VReg, a: VReg, b: VReg) "d = a + b.";
        0x204 ISub "isub" .d (d: VReg, a: VReg, b: VReg) "d = a − b.";
        0x205 IMul "imul" .d (d: VReg, a: VReg, b: VReg) "d = a × b.";
        0x206 IDiv "idiv" .d (d: VReg, a: VReg, b: VReg) "d = the hull of a / b, over b's nonzero points.";
        0x207 ISqrt "isqrt" .d (d: VReg, a: VReg) "d = √a, over a's points that are not negative.";
        0x208 IDot "idot" .d (d: VReg, n: Int, a: Vector, b: Vector) "d = the exact sum of n interval products, rounded once. Traps if n < 0.";
        0x209 IFma "ifma" .d (d: VReg, a: VReg, b: VReg, c: VReg) "d = a × b + c, rounded once.";
        0x210 ISqr "isqr" .d (d: VReg, a: VReg) "d = the squares of a's points.";
        0x211 IRecip "irecip" .d (d: VReg, a: VReg) "d = 1 / a.";
        0x212 IHull "ihull" .d (d: VReg, a: VReg, b: VReg) "d = the least interval that holds a and b.";
        0x213 IIntersect "iintersect" .d (d: VReg, a: VReg, b: VReg) "d = the points that a and b share.";
        0x214 IDivX "idivx" .d (d: VReg, e: VReg, a: VReg, b: VReg) "Every q with q × b meeting a, in two pieces: d below e, and e empty if one will do. IEEE 1788's `mulRevToPair(b, a)`.";
        0x215 IMin "imin" .d (d: VReg, a: VReg, b: VReg) "d = the lesser of a point of a and a point of b.";
        0x216 IMax "imax" .d (d: VReg, a: VReg, b: VReg) "d = the greater of a point of a and a point of b.";
        0x217 ISign "isign" .d (d: VReg, a: VReg) "d = the hull of the signs of a's points: −1, 0 or 1.";
        0x218 ICeil "iceil" .d (d: VReg, a: VReg) "d = the hull of a's points, each rounded up to an integer.";
        0x219 IFloor "ifloor" .d (d: VReg, a: VReg) "d = the hull of a's points, each rounded down to an integer.";
        0x21a ITrunc "itrunc" .d (d: VReg, a: VReg) "d = the hull of a's points, each rounded toward zero to an integer.";
        0x21b IRound "iround" .d (d: VReg, a: VReg) "d = the hull of the integers nearest a's points, with ties away from zero.";
        0x21c IRoundEven "iroundeven" .d (d: VReg, a: VReg) "d = the hull of the integers nearest a's points, with ties to even.";
    }
    "Functions of intervals" {
        0x250 IExp "iexp" .d (d: VReg, a: VReg) "d = e^a.";
        0x251 IExp2 "iexp2" .d (d: VReg, a: VReg) "d = 2^a.";
        0x252 IExp10 "iexp10" .d (d: VReg, a: VReg) "d = 10^a.";
        0x253 IExpm1 "iexpm1" .d (d: VReg, a: VReg) "d = e^a − 1.";
        0x254 ILog "ilog" .d (d: VReg, a: VReg) "d = the natural logarithm of a, over a's points above 0.";
        0x255 ILog2 "ilog2" .d (d: VReg, a: VReg) "d = the logarithm of a to base 2, over a's points above 0.";
        0x256 ILog10 "ilog10" .d (d: VReg, a: VReg) "d = the logarithm of a to base 10, over a's points above 0.";
        0x257 ILog1p "ilog1p" .d (d: VReg, a: VReg) "d = the natural logarithm of 1 + a, over a's points above −1.";
        0x258 ISin "isin" .d (d: VReg, a: VReg) "d = sin a.";
        0x259 ICos "icos" .d (d: VReg, a: VReg) "d = cos a.";
        0x25a ITan "itan" .d (d: VReg, a: VReg) "d = tan a, which is entire if a holds a pole.";
        0x25b IAsin "iasin" .d (d: VReg, a: VReg) "d = asin a, over a's points in [−1, 1].";
        0x25c IAcos "iacos" .d (d: VReg, a: VReg) "d = acos a, over a's points in [−1, 1].";
        0x25d IAtan "iatan" .d (d: VReg, a: VReg) "d = atan a.";
        0x25e IAtan2 "iatan2" .d (d: VReg, a: VReg, b: VReg) "d = the hull of the angles of the points (b, a) other than (0, 0), each in (−π, π].";
        0x25f ISinh "isinh" .d (d: VReg, a: VReg) "d = sinh a.";
        0x260 ICosh "icosh" .d (d: VReg, a: VReg) "d = cosh a.";
        0x261 ITanh "itanh" .d (d: VReg, a: VReg) "d = tanh a.";
        0x262 IAsinh "iasinh" .d (d: VReg, a: VReg) "d = asinh a.";
        0x263 IAcosh "iacosh" .d (d: VReg, a: VReg) "d = acosh a, over a's points from 1 up.";
        0x264 IAtanh "iatanh" .d (d: VReg, a: VReg) "d = atanh a, over a's points between −1 and 1.";
        0x265 IPow "ipow" .d (d: VReg, a: VReg, b: VReg) "d = a^b, over the points where a > 0, or a = 0 and b > 0.";
        0x266 IPown "ipown" .d (d: VReg, a: VReg, b: Int) "d = a to the integer power b; over a's nonzero points if b < 0.";
        0x270 IPi "ipi" .d (d: VReg) "d = π, rounded outward.";
        0x271 IE "ie" .d (d: VReg) "d = e, rounded outward.";
        0x272 ILn2 "iln2" .d (d: VReg) "d = the natural logarithm of 2, rounded outward.";
    }
    "From intervals to numbers" {
        0x220 IInf "iinf" .d (d: FReg, a: VReg) "d = the lower bound, rounded down; +∞ if a is empty.";
        0x221 ISup "isup" .d (d: FReg, a: VReg) "d = the upper bound, rounded up; −∞ if a is empty.";
        0x222 IMid "imid" .d (d: FReg, a: VReg) "d = the finite number nearest the midpoint; 0 if a is entire, NaN if empty.";
        0x223 IRad "irad" .d (d: FReg, a: VReg) "d = the least radius around `imid` that holds a; NaN if a is empty.";
        0x224 IWid "iwid" .d (d: FReg, a: VReg) "d = the width, rounded up; NaN if a is empty.";
        0x225 IMag "imag" .d (d: FReg, a: VReg) "d = the greatest magnitude in a, rounded up; NaN if a is empty.";
        0x226 IMig "imig" .d (d: FReg, a: VReg) "d = the least magnitude in a, rounded down; NaN if a is empty.";
    }
    "Predicates on intervals" {
        0x230 IEmpty "iempty" (d: XReg, a: VReg) "d = 1 if a is empty, else 0.";
        0x231 IEntire "ientire" (d: XReg, a: VReg) "d = 1 if a is the whole line, else 0.";
        0x232 IEqual "iequal" (d: XReg, a: VReg, b: VReg) "d = 1 if a and b are the same set, else 0.";
        0x233 ISubset "isubset" (d: XReg, a: VReg, b: VReg) "d = 1 if a lies in b, else 0.";
        0x234 IInterior "iinterior" (d: XReg, a: VReg, b: VReg) "d = 1 if a lies in b's interior, else 0.";
        0x235 IDisjoint "idisjoint" (d: XReg, a: VReg, b: VReg) "d = 1 if a and b share no point, else 0.";
        0x236 ILess "iless" (d: XReg, a: VReg, b: VReg) "d = 1 if each bound of a is at most b's, or both are empty; else 0.";
        0x237 IStrictLess "istrictless" (d: XReg, a: VReg, b: VReg) "As `iless`, but finite bounds must differ.";
        0x238 IPrecedes "iprecedes" (d: XReg, a: VReg, b: VReg) "d = 1 if no point of a is above a point of b, else 0.";
        0x239 IStrictPrecedes "istrictprecedes" (d: XReg, a: VReg, b: VReg) "d = 1 if every point of a is below every point of b, else 0.";
    }
    "Moving intervals" {
        0x240 ILiteral "ili" .d (d: VReg, value: IntervalId) "d = the literal, rounded outward.";
        0x241 ILoad "ild" (d: VReg, from: Slot) "Loads an interval, at the lengths that it has.";
        0x242 IStore "ist" (a: VReg, to: Slot) "Stores an interval: exactly, or rounded outward if the slot is a `double`.";
        0x243 IFromInt "ifromint" .d (d: VReg, a: Int) "d = the integer a, rounded outward.";
        0x244 IPoint "ipoint" .d (d: VReg, a: FReg) "d = the number a, rounded outward; empty, and invalid, unless a is finite.";
        0x245 IBetween "ibetween" .d (d: VReg, a: FReg, b: FReg) "d = the interval between a and b, in either order; empty, and invalid, if there is none.";
        0x246 IRead "iread" .d (d: VReg) "Reads an interval, and rounds it outward. Traps if the input has none next.";
        0x247 IPrint "iprint" .d (a: VReg) "Prints an interval in decimal, rounded outward.";
        0x248 IFree "ifree" (d: VReg) "d = 0, which gives its words back to the register file.";
    }
    "Complex numbers" {
        0x300 CAdd "cadd" .d (d: FPair, a: FPair, b: FPair) "d = a + b, each part rounded.";
        0x301 CSub "csub" .d (d: FPair, a: FPair, b: FPair) "d = a − b, each part rounded.";
        0x302 CMul "cmul" .d (d: FPair, a: FPair, b: FPair) "d = a × b, each part rounded once.";
        0x303 CDiv "cdiv" .d (d: FPair, a: FPair, b: FPair) "d = a / b, each part rounded once.";
        0x304 CDot "cdot" .d (d: FPair, n: Int, a: Vector, b: Vector) "d = the exact sum of n complex products, each part rounded once. Nothing is conjugated. Traps if n < 0.";
    }
    "Complex intervals" {
        0x310 CIAdd "ciadd" .d (d: VPair, a: VPair, b: VPair) "d = a + b.";
        0x311 CISub "cisub" .d (d: VPair, a: VPair, b: VPair) "d = a − b.";
        0x312 CIMul "cimul" .d (d: VPair, a: VPair, b: VPair) "d = the least rectangle that holds a × b.";
        0x313 CIDiv "cidiv" .d (d: VPair, a: VPair, b: VPair) "d = a rectangle that holds a / b, over b's nonzero points.";
        0x314 CIDot "cidot" .d (d: VPair, n: Int, a: Vector, b: Vector) "d = the least rectangle that holds the sum of n products. Nothing is conjugated. Traps if n < 0.";
    }
}
