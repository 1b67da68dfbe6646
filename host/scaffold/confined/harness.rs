//! The program around a function: it reads the input, makes the call and prints the result.
//!
//! `subject/compiled.rs` writes that input, and gives the parameters in the order of the signature.

/// The function that an assignment asks for. Its first argument is a list of numbers.
#[derive(Clone)]
pub(crate) struct Signature {
    pub name: String,
    pub arguments: Vec<Argument>,
    pub returns: Returns,
}

/// The type of an argument after the input.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Argument {
    Whole,
    Real,
    Boolean,
    Text,
    Seed,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Returns {
    Real,
    Boolean,
    Reals,
}

impl Signature {
    /// The arguments after the input. `forms` has an expression for each kind of [`Argument`], in
    /// which `#` stands for the parameter's place on the command line.
    fn arguments(&self, forms: [&str; 5]) -> String {
        let mut place = 0;
        let argument = |&kind: &Argument| {
            place += usize::from(kind != Argument::Seed);
            format!(", {}", forms[kind as usize].replace('#', &place.to_string()))
        };
        self.arguments.iter().map(argument).collect()
    }

    /// `template` with this name, these `arguments`, and the one of `prints` that suits the result.
    fn fill(&self, template: &str, arguments: &str, prints: [&str; 3]) -> String {
        let template = template.replace("$PRINT", prints[self.returns as usize]);
        template.replace("$ARGUMENTS", arguments).replace("$NAME", &self.name)
    }
}

/// A file that includes `entry`, so that the compiler checks and converts the arguments.
pub(super) fn c(function: &Signature, entry: &str, is_cpp: bool) -> String {
    let mut arguments = function.arguments([
        "atoll(axprof_value(words[#]))",
        "atof(axprof_value(words[#]))",
        "*axprof_value(words[#]) == 't'",
        "axprof_value(words[#])",
        "axprof_seed",
    ]);
    let list = if is_cpp {
        r#"for (double item : AXPROF_CALL) printf("%.17g\n", item);"#
    } else {
        r#"size_t axprof_length = 0;
  const double *items = AXPROF_CALL;
  for (size_t at = 0; at < axprof_length; at++) printf("%.17g\n", items[at]);"#
    };
    if function.returns == Returns::Reals && !is_cpp {
        arguments += ", &axprof_length";
    }
    let prints = [
        r#"printf("%.17g\n", (double)AXPROF_CALL);"#,
        r#"puts(AXPROF_CALL ? "true" : "false");"#,
        list,
    ];
    let entry = entry.replace(|it: char| it.is_control() || it == '"', " ");
    function.fill(include_str!("harness/main.c.in"), &arguments, prints).replace("$ENTRY", &entry)
}

/// `source` with the harness after it. Its lines keep their numbers.
pub(super) fn rust(function: &Signature, source: &str) -> String {
    let arguments = function.arguments([
        "value(#).parse::<i64>().unwrap() as _",
        "value(#).parse().unwrap()",
        "value(#) == \"true\"",
        "value(#)",
        "seed as _",
    ]);
    let one = r#"println!("{result}");"#;
    let prints = [one, one, r#"for item in result.iter() { println!("{item}"); }"#];
    let harness = function.fill(include_str!("harness/main.rs.in"), &arguments, prints);
    format!("#![no_main] {source}\n{harness}")
}

/// One more file for a package, which may or may not have a `main` of its own.
pub(super) fn go(function: &Signature, has_main: bool) -> String {
    let arguments = function.arguments([
        "axprofWhole(#)",
        "axprofReal(#)",
        "axprofValue(#) == \"true\"",
        "axprofValue(#)",
        "int64(seed >> 33)",
    ]);
    let prints = [
        "axprofPrint(float64(result))",
        "os.Stdout.WriteString(strconv.FormatBool(result))",
        "for _, item := range result { axprofPrint(float64(item)) }",
    ];
    let main = if has_main { "" } else { "func main() {}\n" };
    function.fill(include_str!("harness/main.go.in"), &arguments, prints) + main
}
