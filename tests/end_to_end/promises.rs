//! What the manual promises a guest, as one check that every language and route must pass.
//!
//! The subject is one of the `promises` fixtures, or a plugin that has the same modes.

use serde_json::json;

use crate::languages::run;
use crate::support::Folder;

const SPEC: &str = r#"Input list of real; Output list of real; GENERATE linear(3, 5, 2);
    PARAM mode = "log"; PARAM size = 7; PARAM share = 0.25;"#;

#[derive(Clone, Copy, PartialEq)]
pub enum Promise {
    Clock,
    Sleep,
    Randomness,
    Arguments,
    Log,
    /// An error's message is shown, with this place in the source.
    Error(&'static str),
}

/// All that the sandbox promises, where an error comes from `place`.
pub fn all(place: &'static str) -> Vec<Promise> {
    use Promise::*;
    vec![Clock, Sleep, Randomness, Arguments, Log, Error(place)]
}

#[track_caller]
pub fn are_kept(folder: &Folder, subject: &str, promises: &[Promise]) {
    folder.write("promises.spec", SPEC);
    let exec = |mode: &str, number: u8| {
        let options = format!(r#"--param 'mode="{mode}"' --run-number {number} --json -"#);
        run(folder, &format!("exec {subject} --spec promises.spec {options}"))
    };
    let output = |mode: &str, number: u8| -> Vec<f64> {
        serde_json::from_value(exec(mode, number).exits(0).json()["output"].clone()).unwrap()
    };
    for promise in promises {
        match promise {
            Promise::Clock => {
                let [first, again, second] = [0, 0, 1].map(|number| output("clock", number));
                assert!(first == again && first[0] != second[0], "{subject}: {first:?} {second:?}");
                let is_virtual = (1e9..2e9).contains(&first[0]) && (0.5..20.0).contains(&first[1]);
                assert!(
                    is_virtual,
                    "{subject}: seconds and microseconds between readings: {first:?}"
                );
            }
            Promise::Sleep => assert_eq!(output("sleep", 0), [3600.0], "{subject}"),
            Promise::Randomness => {
                let [first, again, second] = [0, 0, 1].map(|number| output("random", number));
                let differ = first.iter().zip(&second).all(|(one, other)| one != other);
                assert!(first == again && differ, "{subject}: {first:?} {again:?} {second:?}");
            }
            Promise::Arguments => {
                assert_eq!(output("arguments", 0), [21.0, 7.0, 0.25], "{subject}")
            }
            Promise::Log => {
                assert_eq!(
                    exec("log", 0).exits(0).json()["log"],
                    json!("a line of log\n"),
                    "{subject}"
                );
            }
            Promise::Error(place) => _ = exec("odd", 0).exits(1).says("no mode odd").says(place),
        }
    }
}
