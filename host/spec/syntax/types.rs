//! The grammar of types.

use super::parser::{Parse, Parser, distinct};
use crate::spec::source::did_you_mean;
use crate::value::Type;

pub(super) const TYPES: [&str; 11] = [
    "real", "boolean", "text", "list", "vector", "pair", "map", "matrix", "tensor", "record", "any",
];

impl Parser {
    pub fn value_type(&mut self) -> Parse<Type> {
        self.nested(|parser| {
            if parser.eat("(") {
                let inner = parser.value_type()?;
                return parser.expect(")").map(|()| inner);
            }
            let name = parser.name("a type")?;
            Ok(match name.text.as_str() {
                "any" => Type::Any,
                "boolean" => Type::Bool,
                "real" => Type::Real,
                "text" => Type::Text,
                "matrix" => Type::Matrix,
                "tensor" => Type::Tensor,
                "list" | "vector" => Type::List(parser.type_after("of")?),
                "pair" => Type::Pair(parser.type_after("of")?),
                "map" => Type::Map(parser.type_after("from")?, parser.type_after("to")?),
                "record" => parser.record()?,
                other => {
                    let help = did_you_mean(other, TYPES)
                        .unwrap_or_else(|| format!("the types are {}", TYPES.join(", ")));
                    return Err(name.at.advise(format!("unknown type `{other}`"), help));
                }
            })
        })
    }

    fn type_after(&mut self, word: &str) -> Parse<Box<Type>> {
        self.expect(word)?;
        self.value_type().map(Box::new)
    }

    fn record(&mut self) -> Parse<Type> {
        self.expect("{")?;
        let fields = self
            .series("}", |parser| Ok((parser.name("a field's name")?, parser.type_after(":")?)))?;
        distinct(fields.iter().map(|(name, _)| name), "field")?;
        Ok(Type::Record(fields.into_iter().map(|(name, ty)| (name.text, *ty)).collect()))
    }
}
