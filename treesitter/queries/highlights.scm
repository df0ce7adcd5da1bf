; Where two patterns capture a node, the later one wins.

(identifier) @variable

(comment) @comment
(directive) @keyword.directive
(number) @number
(boolean) @boolean
(string) @string
(character) @character
(this) @variable.builtin
(modifier) @keyword.modifier
(primitive_type) @type.builtin

(_ operator: _ @operator)

["(" ")" "[" "]" "{" "}"] @punctuation.bracket
["," ";" "." "::"] @punctuation.delimiter
(template_argument_list ["<" ">"] @punctuation.bracket)
(template_parameter_list ["<" ">"] @punctuation.bracket)

["if" "else" "switch" "case" "default"] @keyword.conditional
["for" "while" "do" "break" "continue"] @keyword.repeat
["return" "discard"] @keyword.return
["struct" "class" "interface" "enum" "typedef" "cbuffer" "tbuffer" "namespace"] @keyword.type
["operator" "sizeof" "__decltype"] @keyword.operator

[
  "template" "typename" "using" "register" "packoffset" "public" "protected" "private"
  "_Static_assert" "technique" "Technique" "technique10" "technique11"
  "pass" "Pass" "sampler_state" "compile" "CompileShader"
] @keyword

(_ type: (identifier) @type)
(_ type: (template_name name: (identifier) @type))
(_ type: (qualified_name name: (identifier) @type))
(struct_specifier name: (identifier) @type)
(struct_specifier base: (identifier) @type)
(enum_specifier name: (identifier) @type)
(type_parameter name: (identifier) @type)
(alias_declaration name: (identifier) @type.definition)
(type_definition declarator: (declarator name: (identifier) @type.definition))

(namespace_definition name: (identifier) @module)
(qualified_name scope: (identifier) @module)
(enumerator name: (identifier) @constant)
(parameter declarator: (declarator name: (identifier) @variable.parameter))
(member_expression member: (identifier) @variable.member)
(state name: (identifier) @property)

(function name: (identifier) @function)
(function name: (qualified_name name: (identifier) @function.method))
(compile_expression function: (identifier) @function)
(call_expression function: (identifier) @function.call)
(call_expression function: (template_name name: (identifier) @function.call))
(call_expression function: (qualified_name name: (identifier) @function.call))
(call_expression function: (member_expression member: (identifier) @function.method.call))

(attribute name: (identifier) @attribute)
(attribute name: (qualified_name (identifier) @attribute))
(semantic name: (identifier) @label)
(payload_access name: (identifier) @keyword.modifier)
