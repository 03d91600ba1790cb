//! The Verilog's view of the control word, which is made from the simulator's.

use vpiac_sim::probe::Control;

use crate::golden::compare;

#[test]
fn the_verilog_has_the_simulators_fields() {
    let (mut fields, mut at) = (String::new(), 0);
    Control::IDLE.fields(|field| {
        assert_eq!(field.value, 0, "{}", field.name);
        if !field.meaning.is_empty() {
            fields += &format!("\n// {}.\n", field.meaning);
        }
        let (name, top) = (field.name, field.bits - 1);
        fields += &match top {
            0 => format!("wire {name} = control[{at}];\n"),
            _ => format!("wire [{top}:0] {name} = control[{}:{at}];\n", at + top),
        };
        for (choice, code) in field.choices.iter().zip(1..) {
            fields += &format!(
                "localparam {} = {}'d{code};\n",
                format!("{name}_{choice}").to_uppercase(),
                field.bits
            );
        }
        at += field.bits;
    });
    let heading = "// Generated from sim/src/datapath/encoding.rs. To rewrite it: VPIAC_BLESS=1 cargo test -p vpiac-traces
//
// The control word and its fields. A field with named values does nothing at 0.
";
    compare("../../rtl/control_word.vh", &format!("{heading}\ninput wire [{}:0] control;\n{fields}", at - 1));
}
