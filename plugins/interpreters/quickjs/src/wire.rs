//! Values to and from the objects `{ tag, val }` that the SDK's `wire.js` reads and writes.

use rquickjs::{BigInt, Coerced, Ctx, IntoJs, Object, Result, TypedArray, Value, qjs};

use crate::bindings::axprof::plugin::types::{Node, Numbers, Scalar, Tensor};

/// A `number` holds every whole number below this.
const SAFE_INTEGERS: u64 = 1 << 53;

/// A loop in `wire.js` would take many times longer.
fn array<'js>(ctx: &Ctx<'js>, numbers: impl Iterator<Item = f64>) -> Result<Value<'js>> {
    let cell = |it: f64| match it as i32 {
        whole if f64::from(whole).to_bits() == it.to_bits() => {
            qjs::JS_MKVAL(qjs::JS_TAG_INT, whole)
        }
        _ => qjs::JS_NewFloat64(it),
    };
    let cells: Vec<_> = numbers.map(cell).collect();
    // SAFETY: the cells are plain numbers, which the engine copies. The array is checked.
    unsafe {
        let made = qjs::JS_NewArrayFrom(ctx.as_raw().as_ptr(), cells.len() as _, cells.as_ptr());
        if qjs::JS_IsException(made) {
            return Err(rquickjs::Error::Exception);
        }
        Ok(Value::from_raw(ctx.clone(), made))
    }
}

fn object<'js, const N: usize>(
    ctx: &Ctx<'js>,
    fields: [(&str, Value<'js>); N],
) -> Result<Value<'js>> {
    let object = Object::new(ctx.clone())?;
    fields.into_iter().try_for_each(|(name, value)| object.set(name, value))?;
    Ok(object.into_value())
}

fn case<'js>(ctx: &Ctx<'js>, tag: &str, value: impl IntoJs<'js>) -> Result<Value<'js>> {
    object(ctx, [("tag", tag.into_js(ctx)?), ("val", value.into_js(ctx)?)])
}

macro_rules! packed {
    ($ctx:expr, $cells:expr) => {
        TypedArray::new($ctx.clone(), $cells)?.into_value()
    };
}

impl<'js> IntoJs<'js> for Numbers {
    fn into_js(self, ctx: &Ctx<'js>) -> Result<Value<'js>> {
        match self {
            Self::Integers(cells) if cells.iter().all(|it| it.unsigned_abs() < SAFE_INTEGERS) => {
                array(ctx, cells.into_iter().map(|it| it as f64))
            }
            Self::Integers(cells) => case(ctx, "integers", packed!(ctx, cells)),
            Self::Naturals(cells) => case(ctx, "naturals", packed!(ctx, cells)),
            Self::Reals(cells) => array(ctx, cells.into_iter()),
        }
    }
}

impl<'js> IntoJs<'js> for Node {
    fn into_js(self, ctx: &Ctx<'js>) -> Result<Value<'js>> {
        match self {
            Self::Boolean(flag) => case(ctx, "boolean", flag),
            Self::Integer(whole) => case(ctx, "integer", BigInt::from_i64(ctx.clone(), whole)?),
            Self::Natural(whole) => case(ctx, "natural", BigInt::from_u64(ctx.clone(), whole)?),
            Self::Real(real) => case(ctx, "real", real),
            Self::Text(text) => case(ctx, "text", text),
            Self::Numbers(cells) => case(ctx, "numbers", cells),
            Self::Texts(it) => {
                let fields = [("utf8", packed!(ctx, it.utf8)), ("ends", packed!(ctx, it.ends))];
                case(ctx, "texts", object(ctx, fields)?)
            }
            Self::Rows(it) => {
                let fields = [("cells", it.cells.into_js(ctx)?), ("ends", packed!(ctx, it.ends))];
                case(ctx, "rows", object(ctx, fields)?)
            }
            Self::Matrix(it) => {
                let fields = [
                    ("rows", it.rows.into_js(ctx)?),
                    ("columns", it.columns.into_js(ctx)?),
                    ("cells", packed!(ctx, it.cells)),
                ];
                case(ctx, "matrix", object(ctx, fields)?)
            }
            Self::Tensor(it) => {
                let fields = [
                    ("shape", packed!(ctx, it.shape)),
                    ("coordinates", packed!(ctx, it.coordinates)),
                    ("values", packed!(ctx, it.values)),
                    ("imaginary", packed!(ctx, it.imaginary)),
                ];
                case(ctx, "tensor", object(ctx, fields)?)
            }
            Self::Items(count) => case(ctx, "items", count),
            Self::Mapping => case(ctx, "mapping", ()),
            Self::Fields(names) => case(ctx, "fields", names),
        }
    }
}

impl From<Scalar> for Node {
    fn from(scalar: Scalar) -> Self {
        match scalar {
            Scalar::Boolean(flag) => Self::Boolean(flag),
            Scalar::Integer(whole) => Self::Integer(whole),
            Scalar::Real(real) => Self::Real(real),
            Scalar::Text(text) => Self::Text(text),
        }
    }
}

/// An item of a typed array. The like trait of rquickjs is private.
pub trait Cell: Sized {
    /// A copy of what `array` holds.
    fn all(array: Value<'_>) -> Result<Vec<Self>>;
}

macro_rules! cell {
    ($($item:ty),*) => {$(
        impl Cell for $item {
            fn all(array: Value<'_>) -> Result<Vec<Self>> {
                let array = TypedArray::<Self>::from_value(array)?;
                // SAFETY: no JavaScript runs while the cells are borrowed.
                Ok(if array.is_empty() { Vec::new() } else { unsafe { array.as_slice() }.to_vec() })
            }
        }
    )*};
}

cell!(u8, u32, i64, f64);

pub fn scalar(case: &Object<'_>) -> Result<Scalar> {
    Ok(match case.get::<_, String>("tag")?.as_str() {
        "boolean" => Scalar::Boolean(case.get("val")?),
        "integer" => Scalar::Integer(case.get::<_, BigInt>("val")?.to_i64()?),
        "real" => Scalar::Real(case.get("val")?),
        _ => Scalar::Text(case.get::<_, rquickjs::String>("val")?.to_string_lossy()?),
    })
}

/// One of the nodes that `encode` in `wire.js` makes.
pub fn node(case: &Object<'_>) -> Result<Node> {
    let inner = |name: &str| case.get::<_, Object>("val")?.get::<_, Value>(name);
    Ok(match case.get::<_, String>("tag")?.as_str() {
        "natural" => {
            let digits = case.get::<_, Coerced<String>>("val")?;
            Node::Natural(
                digits.parse().map_err(|_| rquickjs::Error::new_from_js("bigint", "u64"))?,
            )
        }
        "numbers" if inner("tag")?.get::<String>()? == "integers" => {
            Node::Numbers(Numbers::Integers(Cell::all(inner("val")?)?))
        }
        "numbers" => Node::Numbers(Numbers::Reals(Cell::all(inner("val")?)?)),
        "tensor" => Node::Tensor(Tensor {
            shape: Cell::all(inner("shape")?)?,
            coordinates: Cell::all(inner("coordinates")?)?,
            values: Cell::all(inner("values")?)?,
            imaginary: Cell::all(inner("imaginary")?)?,
        }),
        "items" => Node::Items(case.get("val")?),
        "mapping" => Node::Mapping,
        "fields" => Node::Fields(case.get("val")?),
        _ => scalar(case)?.into(),
    })
}
