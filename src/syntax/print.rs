//! The syntax tree as text, one node a line, for `--emit-ast`.

use std::fmt::Write;

use super::tree::*;
use crate::source::Sources;

/// Beyond this depth, lines are indented no further.
const DEEPEST_INDENT: usize = 100;

pub fn print_tree(program: &Program, sources: &Sources) -> String {
    let mut text = String::new();
    // The work list takes the place of recursion, so that no tree is too deep.
    let mut pending = vec![(Node::Program(program), String::new(), "")];
    while let Some((node, mut indent, branch)) = pending.pop() {
        let (title, children) = node.describe(sources);
        let _ = writeln!(text, "{indent}{branch}{title}");
        if !branch.is_empty() && indent.chars().count() < 3 * DEEPEST_INDENT {
            indent.push_str(if branch == "└─ " { "   " } else { "│  " });
        }
        let last_first = children.into_iter().rev().enumerate();
        pending
            .extend(last_first.map(|(count, child)| (child, indent.clone(), if count == 0 { "└─ " } else { "├─ " })));
    }
    text
}

enum Node<'t> {
    Program(&'t Program),
    Declaration(&'t Declaration),
    Parameters(&'t ParameterSection),
    Type(&'t Type),
    Variants(&'t VariantPart),
    Statement(&'t Statement),
    Expression(&'t Expression),
    Group(String, Vec<Node<'t>>),
}

/// A node's line and its children.
type Description<'t> = (String, Vec<Node<'t>>);

impl<'t> Node<'t> {
    fn describe(self, sources: &Sources) -> Description<'t> {
        match self {
            Node::Program(program) => describe_program(program),
            Node::Declaration(declaration) => describe_declaration(declaration),
            Node::Parameters(section) => describe_parameters(section),
            Node::Type(ty) => describe_type(ty),
            Node::Variants(part) => describe_variants(part),
            Node::Statement(statement) => describe_statement(statement),
            Node::Expression(expression) => describe_expression(expression, sources),
            Node::Group(title, children) => (title, children),
        }
    }
}

fn node<'t>(title: impl Into<String>, children: impl IntoIterator<Item = Node<'t>>) -> Description<'t> {
    (title.into(), children.into_iter().collect())
}

fn group<'t>(title: impl Into<String>, children: impl IntoIterator<Item = Node<'t>>) -> Node<'t> {
    Node::Group(title.into(), children.into_iter().collect())
}

fn list(names: &[Name]) -> String {
    names.iter().map(|name| name.text.as_str()).collect::<Vec<_>>().join(", ")
}

fn describe_program(program: &Program) -> Description<'_> {
    let mut title = program.name.as_ref().map_or("program".to_owned(), |name| format!("program {}", name.text));
    if !program.parameters.is_empty() {
        title = format!("{title}({})", list(&program.parameters));
    }
    let uses = (!program.uses.is_empty()).then(|| group(format!("uses {}", list(&program.uses)), []));
    node(title, uses.into_iter().chain(block(&program.block)))
}

fn block(block: &Block) -> Vec<Node<'_>> {
    block.declarations.iter().map(Node::Declaration).chain([statements("begin", &block.body)]).collect()
}

fn describe_declaration(declaration: &Declaration) -> Description<'_> {
    match declaration {
        Declaration::Labels(labels) => node(format!("label {}", list(labels)), []),
        Declaration::Constant { name, ty, value } => {
            node(format!("const {}", name.text), ty.iter().map(Node::Type).chain([Node::Expression(value)]))
        }
        Declaration::Types(types) => node("type", types.iter().map(|(name, ty)| group(&name.text, [Node::Type(ty)]))),
        Declaration::Variables { names, ty, initial } => typed(format!("var {}", list(names)), ty, initial),
        Declaration::Routine(routine) => {
            let (title, mut children) = describe_heading(Some(&routine.name), &routine.heading);
            match &routine.body {
                RoutineBody::Block(body) => children.extend(block(body)),
                RoutineBody::Forward => children.push(group("forward", [])),
                RoutineBody::External(name) => children.push(group(format!("external {}", name.text), [])),
            }
            (title, children)
        }
        Declaration::Error(_) => node("error", []),
    }
}

fn typed<'t>(title: String, ty: &'t Type, value: &'t Option<Expression>) -> Description<'t> {
    node(title, [Node::Type(ty)].into_iter().chain(value.iter().map(Node::Expression)))
}

fn describe_heading<'t>(name: Option<&Name>, heading: &'t Heading) -> Description<'t> {
    let word = if heading.is_function { "function" } else { "procedure" };
    let result = heading.result.iter().map(|result| group("result", [Node::Type(result)]));
    let title = name.map_or(word.to_owned(), |name| format!("{word} {}", name.text));
    node(title, heading.parameters.iter().map(Node::Parameters).chain(result))
}

fn describe_parameters(section: &ParameterSection) -> Description<'_> {
    match section {
        ParameterSection::Data { mode, names, ty, default } => {
            typed(format!("{} parameter {}", format!("{mode:?}").to_lowercase(), list(names)), ty, default)
        }
        ParameterSection::Routine { name, heading } => {
            let (title, children) = describe_heading(Some(name), heading);
            node("routine parameter", [Node::Group(title, children)])
        }
        ParameterSection::Error(_) => node("error", []),
    }
}

fn describe_type(ty: &Type) -> Description<'_> {
    let structured = |packed: &bool, word: &str| if *packed { format!("packed {word}") } else { word.to_owned() };
    let of = |element| group("of", [Node::Type(element)]);
    match &ty.kind {
        TypeKind::Named { unit: None, name } => node(&name.text, []),
        TypeKind::Named { unit: Some(unit), name } => node(format!("{}.{}", unit.text, name.text), []),
        TypeKind::Enumeration(names) => node(format!("enumeration {}", list(names)), []),
        TypeKind::Subrange(low, high) => node("..", [low, high].map(Node::Expression)),
        TypeKind::String(length) => node("string", [Node::Expression(length)]),
        TypeKind::Array { packed, indexes, element } => {
            node(structured(packed, "array"), indexes.iter().map(Node::Type).chain([of(element)]))
        }
        TypeKind::ArrayOf(element) => node("array", [of(element)]),
        TypeKind::ArrayOfConst => node("array of const", []),
        TypeKind::Conformant { packed, bounds, element } => {
            let bounds = bounds.iter().map(|b| group(format!("{}..{}", b.low.text, b.high.text), [Node::Type(&b.ty)]));
            node(structured(packed, "conformant array"), bounds.chain([of(element)]))
        }
        TypeKind::Record { packed, fields: all } => node(structured(packed, "record"), fields(all)),
        TypeKind::Set { packed, element } => node(structured(packed, "set of"), [Node::Type(element)]),
        TypeKind::File { packed, element } => node(structured(packed, "file of"), [Node::Type(element)]),
        TypeKind::Pointer(target) => node(format!("^{}", target.text), []),
        TypeKind::Routine(heading) => describe_heading(None, heading),
        TypeKind::Error => node("error", []),
    }
}

fn fields(fields: &Fields) -> impl Iterator<Item = Node<'_>> {
    let fixed = fields.fixed.iter().map(|(names, ty)| group(format!("field {}", list(names)), [Node::Type(ty)]));
    fixed.chain(fields.variant_part.as_deref().map(Node::Variants))
}

fn describe_variants(part: &VariantPart) -> Description<'_> {
    let title = part.tag.as_ref().map_or("case".to_owned(), |tag| format!("case {}", tag.text));
    let variants = part.variants.iter().map(|(labels, own)| group("variant", choices(labels).chain(fields(own))));
    node(title, [Node::Type(&part.tag_type)].into_iter().chain(variants))
}

fn choices(choices: &[Choice]) -> impl Iterator<Item = Node<'_>> {
    choices.iter().map(|choice| match &choice.high {
        Some(high) => group("..", [&choice.low, high].map(Node::Expression)),
        None => Node::Expression(&choice.low),
    })
}

fn statements<'t>(title: &str, list: &'t [Statement]) -> Node<'t> {
    group(title, list.iter().map(Node::Statement))
}

fn describe_statement(statement: &Statement) -> Description<'_> {
    use Node::Expression as value;
    let after = |word: &str, body| group(word, [Node::Statement(body)]);
    match &statement.kind {
        StatementKind::Empty => node("empty", []),
        StatementKind::Labelled(label, body) => node(format!("{}:", label.text), [Node::Statement(body)]),
        StatementKind::Assign { target, operator, value: source } => {
            node(format!("{}=", operator.map_or(":", BinaryOperator::spelling)), [value(target), value(source)])
        }
        StatementKind::Call(Expression { kind: ExpressionKind::Call(routine, arguments), .. }) => {
            call(routine, arguments)
        }
        StatementKind::Call(routine) => call(routine, &[]),
        StatementKind::Goto(label) => node(format!("goto {}", label.text), []),
        StatementKind::Compound(list) => node("begin", list.iter().map(Node::Statement)),
        StatementKind::If { condition, then, otherwise } => {
            let otherwise = otherwise.as_deref().map(|otherwise| after("else", otherwise));
            node("if", [value(condition), after("then", then)].into_iter().chain(otherwise))
        }
        StatementKind::Case { selector, arms, otherwise } => {
            let arms = arms.iter().map(|(labels, body)| group("branch", choices(labels).chain([after("do", body)])));
            let otherwise = otherwise.as_deref().map(|list| statements("else", list));
            node("case", [value(selector)].into_iter().chain(arms).chain(otherwise))
        }
        StatementKind::While { condition, body } => node("while", [value(condition), after("do", body)]),
        StatementKind::Repeat { body, condition } => {
            node("repeat", body.iter().map(Node::Statement).chain([group("until", [value(condition)])]))
        }
        StatementKind::For { variable, first, last, downward, body } => {
            let limit = group(if *downward { "downto" } else { "to" }, [value(last)]);
            node(format!("for {}", variable.text), [value(first), limit, after("do", body)])
        }
        StatementKind::ForIn { variable, collection, body } => {
            node(format!("for {} in", variable.text), [value(collection), after("do", body)])
        }
        StatementKind::With { records, body } => node("with", records.iter().map(value).chain([after("do", body)])),
        StatementKind::Error => node("error", []),
    }
}

fn call<'t>(routine: &'t Expression, arguments: &'t [Argument]) -> Description<'t> {
    let arguments = arguments.iter().map(|argument| match &argument.width {
        Some(width) => {
            group(":", [&argument.value, width].into_iter().chain(argument.decimals.as_deref()).map(Node::Expression))
        }
        None => Node::Expression(&argument.value),
    });
    match &routine.kind {
        ExpressionKind::Name(name) => node(format!("call {}", name.text), arguments),
        _ => node("call", [Node::Expression(routine)].into_iter().chain(arguments)),
    }
}

fn describe_expression<'t>(expression: &'t Expression, sources: &Sources) -> Description<'t> {
    use ExpressionKind::*;
    use Node::Expression as value;
    match &expression.kind {
        Integer(_) | Real(_) | Text(_) => node(sources.text(expression.span), []),
        Nil => node("nil", []),
        Name(name) => node(&name.text, []),
        Field(record, field) => node(format!(".{}", field.text), [value(record)]),
        Index(array, indexes) => node("index", [value(array)].into_iter().chain(indexes.iter().map(value))),
        Follow(pointer) => node("^", [value(pointer)]),
        Call(routine, arguments) => call(routine, arguments),
        AddressOf(variable) => node("@", [value(variable)]),
        Set(members) => node("set", choices(members)),
        Parenthesized(inner) => node("( )", [value(inner)]),
        Unary(UnaryOperator::Plus, operand) => node("+", [value(operand)]),
        Unary(UnaryOperator::Minus, operand) => node("-", [value(operand)]),
        Unary(UnaryOperator::Not, operand) => node("not", [value(operand)]),
        Binary(operator, left, right) => node(operator.spelling(), [value(left), value(right)]),
        ArrayValue(elements) => node("array value", elements.iter().map(value)),
        RecordValue(fields) => {
            node("record value", fields.iter().map(|(name, field)| group(&name.text, [value(field)])))
        }
        Error => node("error", []),
    }
}
