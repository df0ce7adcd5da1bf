// HLSL 2016 to 2021, with effect syntax.
//
// The grammar knows keywords and no other names, so it cannot tell a type from a variable. Two
// choices keep it deterministic on ordinary code all the same:
//   - A name is not reduced to "type" or "expression". The token after it decides.
//   - src/scanner.c looks ahead to decide whether "<" opens a template argument list.
//
// Every reduction allocates, so the common kinds of expression are spelled out where they are used
// (the `inline` rules). Only the rare ones go through a hidden wrapper.

const MODIFIERS = [
  'centroid', 'column_major', 'const', 'export', 'extern', 'groupshared', 'in', 'inline', 'inout',
  'linear', 'nointerpolation', 'noperspective', 'out', 'row_major', 'shared', 'snorm', 'static',
  'uniform', 'unorm', 'volatile', '__const', '__inline',
];

// Modifiers that are also ordinary names.
const CONTEXTUAL_MODIFIERS = [
  'center', 'globallycoherent', 'indices', 'line', 'lineadj', 'payload', 'point', 'precise',
  'primitives', 'reordercoherent', 'sample', 'triangle', 'triangleadj', 'vertices',
];

// Each of these also names vectors and matrices, as in float3 and float3x4.
const SCALARS = [
  'bool', 'double', 'dword', 'float', 'float16_t', 'float32_t', 'float64_t', 'half', 'int', 'int16_t',
  'int32_t', 'int64_t', 'int8_t4_packed', 'min10float', 'min12int', 'min16float', 'min16int',
  'min16uint', 'uint', 'uint16_t', 'uint32_t', 'uint64_t', 'uint8_t4_packed',
];

// From the loosest binding to the tightest.
const BINARY_OPERATORS = [
  ['||'], ['&&'], ['|'], ['^'], ['&'], ['==', '!='], ['<', '>', '<=', '>='], ['<<', '>>'],
  ['+', '-'], ['*', '/', '%'],
];
const ASSIGNMENT_OPERATORS = ['=', '+=', '-=', '*=', '/=', '%=', '<<=', '>>=', '&=', '|=', '^='];

const commaList = rule => seq(rule, repeat(seq(',', rule)));

const binary = (levels, operand) => choice(...levels.flatMap((operators, level) => operators.map(operator =>
  prec.left(level + 1, seq(field('left', operand), field('operator', operator), field('right', operand))),
)));

// What precedes the name in a declaration, function or parameter.
const specifiers = $ => choice(field('type', $._type), $._decorated_type);

const keyword = (...words) => field('keyword', choice(...words));

module.exports = grammar({
  name: 'hlsl',

  word: $ => $.identifier,

  extras: $ => [/[ \t\r\n\f\v]|\\\r?\n/, $.comment, $.directive],

  // The scanner never produces the last three. That they are valid tells it where it is.
  externals: $ => [
    $._template_open,
    $._template_close,
    $._less_may_follow,
    $._declarator_may_follow,
    $._recovering,
  ],

  inline: $ => [
    $._name, $._declared_name, $._type_name, $._type, $._unmistakable_type, $._type_operand, $._item,
    $._statement, $._postfix, $._unary, $._operand, $._expression, $._full_expression, $._initializer,
    $._close, $._more_declarators, $._declarator_value, $._decorations, $._attribute_list,
  ],

  // Where the parser follows two readings at once. Ordinary code reaches few of them but casts.
  conflicts: $ => [
    [$._decorated_type, $._declarator_suffix],
    [$._decorated_type, $._rare_postfix],
    [$._decorated_type, $.array_type, $._rare_postfix],
    [$._decorated_type, $.expression_statement],
    [$._decorated_type, $.modified_type],
    [$._decorated_type, $.subscript_expression],
    [$._modifier, $._contextual_name],
    [$._modifier, $._unsigned],
    [$.array_type, $.subscript_expression],
    [$.cast_expression, $._rare_postfix],
    [$.cast_expression, $.parenthesized_expression],
  ],

  rules: {
    translation_unit: $ => repeat($._item),

    // Declarations

    _item: $ => choice(
      $.declaration, $.function, $.type_definition, $.template_declaration, $.buffer_declaration,
      $.namespace_definition, $.namespace_alias, $.alias_declaration, $.using_declaration,
      $.using_directive, $.static_assertion, $.technique, ';',
    ),

    declaration: $ => choice(
      seq(specifiers($), optional($._declarator_may_follow), field('declarator', $.declarator), $._more_declarators),
      seq(field('type', choice($.struct_specifier, $.enum_specifier)), ';'),
      prec.dynamic(-1, seq($._decorated_type, ';')),
      seq(field('type', $.primitive_type), field('declarator', alias($._padding, $.declarator)), $._more_declarators),
    ),

    _more_declarators: $ => choice(';', $._declarator_tail),
    _declarator_tail: $ => seq(
      ',', commaList(field('declarator', choice($.declarator, alias($._padding, $.declarator)))), ';',
    ),
    _padding: $ => seq(':', field('width', choice($._width, $._name))),

    _decorated_type: $ => choice(
      seq($._decorations, field('type', $._type)),
      seq(specifiers($), choice(
        field('modifier', $.modifier), prec.dynamic(-1, $._modifier), $._double_bracket_attributes,
      )),
    ),
    _decorations: $ => choice($._attributes, $._modifiers, seq($._attributes, $._modifiers)),

    type_definition: $ => seq(
      optional($._decorations), 'typedef', specifiers($), field('declarator', $.declarator), $._more_declarators,
    ),

    declarator: $ => seq(
      field('name', $._declared_name),
      optional($._less_may_follow),
      optional(choice($._declarator_suffixes, $._declarator_value)),
    ),

    _unnamed_declarator: $ => choice($._declarator_suffixes, $._declarator_value),
    _declarator_suffixes: $ => seq(repeat1($._declarator_suffix), optional($._late_value)),
    _late_value: $ => $._declarator_value,
    _declarator_value: $ => choice(seq('=', field('value', $._initializer)), field('value', $.state_block)),

    _declarator_suffix: $ => choice(
      field('dimension', $.array_dimension),
      field('semantic', $.semantic),
      field('register', $.register),
      field('packoffset', $.packoffset),
      field('access', $.payload_access),
      field('annotations', $.annotations),
      seq(':', field('width', $._width)),
      $._double_bracket_attributes,
    ),

    array_dimension: $ => seq('[', optional(field('size', $._expression)), ']'),

    // A bitfield whose width is a lone name also parses as this.
    semantic: $ => prec.right(1, seq(':', field('name', $._name), optional($._less_may_follow))),
    register: $ => seq(':', 'register', field('arguments', $.argument_list)),
    packoffset: $ => seq(':', 'packoffset', field('arguments', $.argument_list)),
    payload_access: $ => seq(':', field('name', $._name), field('arguments', $.argument_list)),

    _width: $ => choice(
      $.number, $.qualified_name, $.parenthesized_expression, $.sizeof_expression,
      alias($._width_arithmetic, $.binary_expression),
    ),
    _width_arithmetic: $ => binary(BINARY_OPERATORS.slice(-3), choice($._width, $._name)),

    _initializer: $ => choice($._expression, $.initializer_list, $.sampler_state, $.compile_expression),

    initializer_list: $ => seq(
      '{', optional(seq(commaList(choice($._expression, $.initializer_list, $.sampler_state)), optional(','))), '}',
    ),

    function: $ => seq(
      choice(
        seq(specifiers($), field('name', choice($._declared_name, $.operator_name))),
        seq(specifiers($), '(', field('name', $._name), ')'),
        seq(optional($._decorations), field('name', $.operator_name)),
      ),
      $._function_tail,
    ),

    _function_tail: $ => seq(
      field('parameters', $.parameter_list),
      repeat(choice(
        field('qualifier', $.modifier), field('semantic', $.semantic), field('register', $.register),
        field('dimension', $.array_dimension), field('annotations', $.annotations), $._double_bracket_attributes,
      )),
      choice(field('body', $.block), ';'),
    ),

    parameter_list: $ => seq('(', optional(commaList($.parameter)), ')'),

    parameter: $ => seq(
      specifiers($),
      optional(choice(
        // In "f(unsigned x)" and "f(payload p)" the second word is the name.
        prec.dynamic(1, field('declarator', $.declarator)),
        field('declarator', alias($._unnamed_declarator, $.declarator)),
      )),
    ),

    template_declaration: $ => seq(
      'template',
      optional(field('parameters', $.template_parameter_list)),
      field('body', choice($.declaration, $.function, $.alias_declaration, $.template_declaration)),
    ),

    template_parameter_list: $ => seq('<', optional(commaList(choice($.type_parameter, $.parameter))), $._close),

    type_parameter: $ => prec(2, seq(
      optional(seq('template', field('parameters', $.template_parameter_list))),
      choice('typename', 'class'),
      optional(field('name', $._name)),
      optional(seq('=', field('value', $._type_operand))),
    )),

    buffer_declaration: $ => seq(
      optional($._decorations),
      keyword('cbuffer', 'tbuffer'),
      optional(field('name', $.identifier)),
      repeat(choice(field('register', $.register), field('semantic', $.semantic), field('annotations', $.annotations))),
      field('body', $.member_list),
    ),

    namespace_definition: $ => seq(
      optional($._decorations),
      'namespace', optional(field('name', choice($._name, $.qualified_name))), field('body', $.member_list),
    ),
    namespace_alias: $ => seq('namespace', field('name', $._name), '=', field('value', $._type_name), ';'),
    alias_declaration: $ => seq(
      'using', field('name', $._name), repeat($._double_bracket_attributes), '=', field('type', $._type_operand), ';',
    ),
    using_declaration: $ => seq('using', optional('typename'), field('name', $.qualified_name), ';'),
    using_directive: $ => seq('using', 'namespace', field('name', $._type_name), ';'),
    static_assertion: $ => seq('_Static_assert', field('arguments', $.argument_list), ';'),

    member_list: $ => seq('{', repeat(choice($._item, $.access_specifier)), '}'),
    access_specifier: _ => seq(keyword('public', 'protected', 'private'), ':'),

    // Attributes and modifiers

    _attributes: $ => prec.right(repeat1($._attribute_group)),
    _attribute_group: $ => choice(seq('[', optional($._attribute_list), ']'), $._double_bracket_attributes),
    _double_bracket_attributes: $ => seq('[', '[', optional(seq($._attribute_list, optional(','))), ']', ']'),
    _attribute_list: $ => commaList(field('attribute', $.attribute)),

    attribute: $ => seq(
      field('name', choice($._name, $.qualified_name)), optional(field('arguments', $.argument_list)),
    ),

    _modifiers: $ => choice(
      field('modifier', $.modifier),
      $._modifier,
      seq($._modifiers, choice(field('modifier', $.modifier), $._modifier)),
    ),
    _modifier: $ => prec.dynamic(-1, field('modifier', alias(choice($._contextual_modifier, 'unsigned'), $.modifier))),
    modifier: _ => token(choice(...MODIFIERS)),
    _contextual_modifier: _ => token(choice(...CONTEXTUAL_MODIFIERS)),

    // Names and types

    _name: $ => choice($.identifier, $._contextual_name),
    _contextual_name: $ => alias(choice($._contextual_modifier, 'compile'), $.identifier),

    template_name: $ => seq(field('name', $._name), field('arguments', $.template_argument_list)),

    template_argument_list: $ => seq(
      alias($._template_open, '<'), optional(commaList($._type_or_expression)), $._close,
    ),
    _close: $ => alias($._template_close, '>'),
    _type_or_expression: $ => prec(1, choice($._expression, $._unmistakable_type, prec.dynamic(1, $.array_type))),

    qualified_name: $ => prec.right(1, seq(
      optional(field('scope', choice($._type_name, $.decltype_specifier))),
      '::',
      optional('template'),
      field('name', choice($._name, $.template_name, $.operator_name)),
    )),

    // A declared name cannot start with "::", which would continue the type before it.
    _declared_name: $ => choice($._name, $.template_name, $._declared_path),
    _declared_path: $ => alias($._member_path, $.qualified_name),
    _member_path: $ => prec.right(1, seq(
      field('scope', $._declared_name), '::', field('name', choice($._name, $.template_name, $.operator_name)),
    )),

    operator_name: $ => prec.right(seq('operator', choice(
      field('operator', choice(...BINARY_OPERATORS.flat(), ...ASSIGNMENT_OPERATORS, '!', '~', '++', '--', ',')),
      seq(field('operator', '('), ')'),
      seq(field('operator', '['), ']'),
      seq(repeat(field('modifier', $.modifier)), field('type', choice($.primitive_type, $._type_name))),
    ))),

    _type_name: $ => choice($._name, $.template_name, $.qualified_name),
    _type: $ => choice($._type_name, $.primitive_type, $.struct_specifier, $.enum_specifier, $._rare_type),
    _rare_type: $ => choice($.dependent_type, $.decltype_specifier, alias($._unsigned, $.primitive_type)),
    _unsigned: _ => 'unsigned',

    // A type that no expression resembles, and a type where no declarator follows.
    _unmistakable_type: $ => choice($.primitive_type, $.modified_type, $.struct_specifier, $._rare_type),
    _type_operand: $ => choice($._type_name, $._unmistakable_type, $.array_type),

    primitive_type: _ => token(choice('void', seq(choice(...SCALARS), optional(/[1-4](x[1-4])?/)))),

    modified_type: $ => $._decorated_type,

    array_type: $ => seq(field('type', $._type_operand), '[', optional(field('size', $._full_expression)), ']'),
    dependent_type: $ => seq('typename', field('name', $.qualified_name)),
    decltype_specifier: $ => seq('__decltype', '(', field('value', $._full_expression), ')'),

    struct_specifier: $ => prec.right(choice(
      seq($._struct_head, field('name', $._tag)),
      seq($._struct_head, optional(field('name', $._tag)), optional($._bases), field('body', $.member_list)),
    )),
    _struct_head: $ => seq(keyword('struct', 'class', 'interface'), optional($._attributes)),
    _bases: $ => seq(':', commaList(seq(optional(choice('public', 'protected', 'private')), field('base', $._tag)))),
    _tag: $ => prec.right($._type_name),

    enum_specifier: $ => prec.right(choice(
      seq($._enum_head, field('name', $._tag), optional($._enum_base)),
      seq($._enum_head, optional(field('name', $._tag)), optional($._enum_base), field('body', $.enumerator_list)),
    )),
    _enum_head: $ => seq('enum', optional(keyword('class', 'struct')), optional($._attributes)),
    _enum_base: $ => prec.right(seq(':', choice(
      field('base', choice($._tag, $.primitive_type, alias($._unsigned, $.primitive_type))),
      seq(field('modifier', alias('unsigned', $.modifier)), field('base', $.primitive_type)),
    ))),
    enumerator_list: $ => seq('{', optional(seq(commaList($.enumerator), optional(','))), '}'),
    enumerator: $ => seq(field('name', $.identifier), optional(seq('=', field('value', $._expression)))),

    // Effects. DXC skips the inside of these blocks unread, so they admit any balanced tokens.

    annotations: $ => seq('<', repeat(choice($._effect_token, '<', '{', '}', ';')), '>'),
    sampler_state: $ => seq('sampler_state', field('body', $.state_block)),

    technique: $ => seq(
      choice('technique', 'Technique', 'technique10', 'technique11'),
      optional(field('name', $.identifier)),
      optional(field('annotations', $.annotations)),
      '{', repeat(choice($.pass, $._effect_token, $.state_block, '<', '>', ';')), '}',
    ),

    pass: $ => seq(
      choice('pass', 'Pass'),
      optional(field('name', $.identifier)),
      optional(field('annotations', $.annotations)),
      field('body', $.state_block),
    ),

    state_block: $ => seq(
      '{', repeat(choice($.state, $.number, $.string, $._punctuation, $.state_block, '<', '>', ';')), '}',
    ),

    state: $ => prec.right(seq(field('name', $.identifier), repeat(choice(
      field('value', choice(
        $.identifier, $.number, $.string, $.state_block, alias($._compile_state, $.compile_expression),
      )),
      $._punctuation, '<', '>',
    )))),

    _compile_state: $ => choice(
      seq('compile', field('profile', $.identifier), field('function', $.identifier)),
      seq('CompileShader', $._punctuation, field('profile', $.identifier), $._punctuation, field('function', $.identifier)),
    ),

    compile_expression: $ => seq(
      'compile', field('profile', $.identifier), field('function', $.identifier), field('arguments', $.argument_list),
    ),

    _effect_token: $ => choice($.identifier, $.number, $.string, $._punctuation),
    _punctuation: _ => /[-+*\/%=!~&|^?:,.()\[\]']/,

    // Statements

    block: $ => seq('{', repeat($._statement), '}'),

    _statement: $ => choice(
      $.declaration, $.expression_statement, $._control_statement, $.attributed_statement, $._local_item,
    ),

    _control_statement: $ => choice(
      $.block, $.if_statement, $.for_statement, $.while_statement, $.do_statement, $.switch_statement,
      $.case_label, $.return_statement, $.break_statement, $.continue_statement, $.discard_statement,
      $.empty_statement,
    ),

    _local_item: $ => choice(
      alias($._local_prototype, $.function), $.type_definition, $.namespace_alias, $.alias_declaration,
      $.using_declaration, $.using_directive, $.static_assertion,
    ),

    _local_prototype: $ => seq(specifiers($), field('name', $._name), $._prototype_tail),
    _prototype_tail: $ => seq(field('parameters', $.parameter_list), optional(field('semantic', $.semantic)), ';'),

    attributed_statement: $ => seq($._attributes, field('body', choice($._control_statement, $.expression_statement))),
    expression_statement: $ => seq(field('value', $._full_expression), ';'),

    if_statement: $ => prec.right(seq(
      'if', $._condition, field('consequence', $._statement), optional(seq('else', field('alternative', $._statement))),
    )),

    for_statement: $ => seq($._for_header, field('body', $._statement)),
    _for_header: $ => seq(
      'for', '(',
      choice(field('initializer', choice($.declaration, $.expression_statement)), ';'),
      optional(field('condition', choice($._full_expression, alias($._condition_declaration, $.declaration)))), ';',
      optional(field('update', $._full_expression)), ')',
    ),

    while_statement: $ => seq('while', $._condition, field('body', $._statement)),
    do_statement: $ => seq('do', field('body', $._statement), 'while', $._condition, ';'),
    switch_statement: $ => seq('switch', $._condition, field('body', $._statement)),

    _condition: $ => seq(
      '(', field('condition', choice($._full_expression, alias($._condition_declaration, $.declaration))), ')',
    ),
    _condition_declaration: $ => seq(
      specifiers($), field('declarator', alias($._condition_declarator, $.declarator)),
    ),
    _condition_declarator: $ => seq(field('name', $._name), '=', field('value', choice($._expression, $.initializer_list))),

    // A label is a sibling of the statements that follow it. "default" has no value.
    case_label: $ => seq(choice(seq('case', field('value', $._expression)), 'default'), ':'),
    return_statement: $ => seq('return', optional(field('value', $._full_expression)), ';'),
    break_statement: _ => seq('break', ';'),
    continue_statement: _ => seq('continue', ';'),
    discard_statement: _ => seq('discard', ';'),
    empty_statement: _ => ';',

    // Expressions

    _postfix: $ => choice($.identifier, $.number, $.call_expression, $.member_expression, $._rare_postfix),
    _unary: $ => choice($._postfix, $._prefixed),
    _operand: $ => choice($._unary, $.binary_expression),
    _expression: $ => choice($._operand, $.conditional_expression, $.assignment_expression),
    _full_expression: $ => choice($._expression, $.comma_expression),

    _rare_postfix: $ => choice(
      $.parenthesized_expression, $.subscript_expression, $.postfix_expression, $.sizeof_expression,
      $.qualified_name, $.template_name, $._contextual_name,
      $.boolean, $.this, $.string, $.concatenated_string, $.character, alias($._digits_and_point, $.number),
      seq(choice($._name, $.qualified_name, $.member_expression), $._less_may_follow),
      // Most built-in type names can be hidden by a variable, as in "float3 half = normalize(l + v)".
      prec.dynamic(-2, alias($.primitive_type, $.identifier)),
    ),

    _prefixed: $ => choice($.unary_expression, $.cast_expression, alias($._bare_sizeof, $.sizeof_expression)),

    comma_expression: $ => seq(field('left', $._full_expression), ',', field('right', $._expression)),

    assignment_expression: $ => seq(
      field('left', $._unary), field('operator', choice(...ASSIGNMENT_OPERATORS)), field('right', $._expression),
    ),

    conditional_expression: $ => seq(field('condition', $._operand), $._consequence, field('alternative', $._expression)),
    _consequence: $ => seq('?', field('consequence', $._full_expression), ':'),

    binary_expression: $ => binary(BINARY_OPERATORS, $._operand),

    unary_expression: $ => seq(field('operator', choice('-', '+', '!', '~', '++', '--')), field('operand', $._unary)),
    _signless_unary: $ => seq(field('operator', choice('!', '~', '++', '--')), field('operand', $._unary)),
    postfix_expression: $ => seq(field('operand', $._postfix), field('operator', choice('++', '--'))),

    // "(name) - x" is a subtraction, since the name is more often a variable than a type.
    cast_expression: $ => choice(
      prec.dynamic(1, seq(
        '(', field('type', choice($._unmistakable_type, $.template_name)), ')', field('value', $._unary),
      )),
      prec.dynamic(-1, seq('(', field('type', $.array_type), ')', field('value', $._unary))),
      seq('(', field('type', choice($._name, $.qualified_name)), ')', field('value', choice(
        $._postfix, $.cast_expression, alias($._signless_unary, $.unary_expression),
      ))),
    ),

    parenthesized_expression: $ => seq('(', field('value', $._full_expression), ')'),

    sizeof_expression: $ => prec(1, seq('sizeof', '(', field('operand', $._type_or_expression), ')')),
    _bare_sizeof: $ => seq('sizeof', field('operand', $._postfix)),

    call_expression: $ => seq(
      field('function', choice(
        $._type_name, $.primitive_type, $.member_expression, $.call_expression, $.subscript_expression,
        prec.dynamic(-1, $.parenthesized_expression), $.dependent_type, $.operator_name, $.this,
        alias($._unsigned, $.primitive_type),
      )),
      field('arguments', $.argument_list),
    ),

    argument_list: $ => seq('(', optional(commaList($._expression)), ')'),

    member_expression: $ => choice(
      seq(
        field('object', $._postfix), '.', optional('template'),
        field('member', choice($._type_name, $.operator_name)),
      ),
      // The lexer cannot give back the point of "1.xxx".
      seq(field('object', alias($._digits_and_point, $.number)), field('member', $.identifier)),
    ),

    subscript_expression: $ => seq(field('object', $._postfix), '[', field('index', $._full_expression), ']'),

    // Tokens

    boolean: _ => token(choice('true', 'false')),
    this: _ => 'this',
    concatenated_string: $ => seq($.string, repeat1($.string)),
    string: _ => /"([^"\\\n]|\\(.|\r?\n))*"/,
    character: _ => /'([^'\\\n]|\\.)+'/,

    _digits_and_point: _ => /[0-9]+\./,
    number: _ => token(seq(
      choice(
        /0[xX][0-9a-fA-F]+((\.[0-9a-fA-F]*)?[pP][-+]?[0-9]+)?/,
        /0[bB][01]+/,
        /([0-9]+|[0-9]*\.[0-9]+)([eE][-+]?[0-9]+)?/,
        /[0-9]+\.([eE][-+]?[0-9]+|#INF|[fFhHlL])/,
        /[0-9]+\.[0-9]+#INF/,
      ),
      /[uUlLfFhH]*(16|32|64)?/,
    )),

    identifier: _ => /[A-Za-z_$\u0080-\u{10FFFF}][A-Za-z0-9_$\u0080-\u{10FFFF}]*/u,

    comment: _ => token(choice(/\/\/([^\\\n]|\\+(\r\n|[^\\]))*\\*/, /\/\*[^*]*\*+([^/*][^*]*\*+)*\//)),
    directive: _ => /#([^\\\n]|\\+(\r\n|[^\\]))*/,
  },
});
