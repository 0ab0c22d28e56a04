/* Answers questions about values with libgobject. generate.ts describes the lines.
 * An answer is a list of key=value fields, separated by semicolons. */
#define GLIB_DISABLE_DEPRECATION_WARNINGS /* for GValueArray */
#include <glib-object.h>
#include <stdio.h>
#include <string.h>

#define IS(a, b) (strcmp(a, b) == 0)
#define RW G_PARAM_READWRITE
#define SIGNED(text) g_ascii_strtoll(text, NULL, 10)
#define UNSIGNED(text) g_ascii_strtoull(text, NULL, 10)
#define REAL(text) g_ascii_strtod(text, NULL)
#define NUMBERS(X) \
  X(char, schar, CHAR, SIGNED) X(uchar, uchar, UCHAR, UNSIGNED) \
  X(int, int, INT, SIGNED) X(uint, uint, UINT, UNSIGNED) \
  X(long, long, LONG, SIGNED) X(ulong, ulong, ULONG, UNSIGNED) \
  X(int64, int64, INT64, SIGNED) X(uint64, uint64, UINT64, UNSIGNED) \
  X(float, float, FLOAT, REAL) X(double, double, DOUBLE, REAL)

static GType tone, access_flags;
static int fields;

static void key(const char *name) { printf("%s%s=", fields++ ? ";" : "", name); }
static void number(const char *name, gint64 value) { key(name); printf("%" G_GINT64_FORMAT, value); }
static void word(const char *name, const char *value) { key(name); fputs(value, stdout); }

/* A string is written as null or between quotes. */
static char *unquote(const char *text) { return IS(text, "null") ? NULL : g_strndup(text + 1, strlen(text) - 2); }

static GType type_of(const char *kind) {
#define X(name, accessor, TYPE, parse) if (IS(kind, #name)) return G_TYPE_##TYPE;
  NUMBERS(X)
  X(boolean, , BOOLEAN, ) X(unichar, , UINT, ) X(string, , STRING, ) X(pointer, , POINTER, )
  X(object, , OBJECT, ) X(gtype, , GTYPE, ) X(param, , PARAM, ) X(variant, , VARIANT, )
#undef X
  if (IS(kind, "enum")) return tone;
  if (IS(kind, "flags")) return access_flags;
  if (IS(kind, "array")) return G_TYPE_VALUE_ARRAY;
  g_error("unknown kind %s", kind);
}

static GValue *blank(GType type) { return g_value_init(g_new0(GValue, 1), type); }

static GValue *read_value(GType type, const char *text) {
  GValue *value = blank(type);
#define X(name, accessor, TYPE, parse) if (type == G_TYPE_##TYPE) g_value_set_##accessor(value, parse(text));
  NUMBERS(X)
  X(, boolean, BOOLEAN, SIGNED) X(, string, STRING, unquote)
#undef X
  if (G_TYPE_IS_ENUM(type)) g_value_set_enum(value, SIGNED(text));
  if (G_TYPE_IS_FLAGS(type)) g_value_set_flags(value, UNSIGNED(text));
  return value;
}

static void print_value(const GValue *value) {
  if (G_VALUE_HOLDS_FLOAT(value)) printf("%.17g", g_value_get_float(value));
  else if (G_VALUE_HOLDS_DOUBLE(value)) printf("%.17g", g_value_get_double(value));
  else if (G_VALUE_HOLDS_ENUM(value)) printf("%d", g_value_get_enum(value));
  else if (G_VALUE_HOLDS_FLAGS(value)) printf("%u", g_value_get_flags(value));
  else if (G_VALUE_HOLDS_BOOLEAN(value)) printf("%d", g_value_get_boolean(value));
  else if (G_VALUE_HOLDS_STRING(value)) {
    if (g_value_get_string(value)) printf("'%s'", g_value_get_string(value));
    else printf("null");
  } else {
    GValue *text = blank(G_TYPE_STRING);
    g_value_transform(value, text);
    fputs(g_value_get_string(text), stdout);
  }
}

/* From kind, min, max and default. GLib has no optional default, so "-" stands for zero, clamped. */
static GParamSpec *read_spec(char **f) {
#define X(name, accessor, TYPE, parse) \
  if (IS(f[0], #name)) \
    return g_param_spec_##name("p", NULL, NULL, parse(f[1]), parse(f[2]), \
                               IS(f[3], "-") ? CLAMP(0, parse(f[1]), parse(f[2])) : parse(f[3]), RW);
  NUMBERS(X)
#undef X
  if (IS(f[0], "boolean")) return g_param_spec_boolean("p", NULL, NULL, SIGNED(f[3]), RW);
  if (IS(f[0], "unichar")) return g_param_spec_unichar("p", NULL, NULL, SIGNED(f[3]), RW);
  if (IS(f[0], "enum")) return g_param_spec_enum("p", NULL, NULL, tone, SIGNED(f[3]), RW);
  if (IS(f[0], "flags")) return g_param_spec_flags("p", NULL, NULL, access_flags, SIGNED(f[3]), RW);
  return g_param_spec_string("p", NULL, NULL, IS(f[3], "-") ? NULL : unquote(f[3]), RW);
}

static void spec(char **f) {
  GParamSpec *pspec = read_spec(f);
  GValue *a = read_value(pspec->value_type, f[4]);
  key("default");
  print_value(g_param_spec_get_default_value(pspec));
  number("isDefault", g_param_value_defaults(pspec, a));
  number("order", g_param_values_cmp(pspec, a, read_value(pspec->value_type, f[5])));
  number("valid", !g_param_value_validate(pspec, a));
  key("validated");
  print_value(a);
}

static void convert(char **f) {
  GParamSpec *pspec = read_spec(f);
  for (int strict = 0; strict < 2; strict++) {
    GValue *result = blank(pspec->value_type);
    key(strict ? "strict" : "lax");
    if (!g_value_type_transformable(type_of(f[4]), pspec->value_type)) printf("inconvertible");
    else if (g_param_value_convert(pspec, read_value(type_of(f[4]), f[5]), result, strict)) print_value(result);
    else printf("refused");
  }
}

static GValue *read_array(GType element, const char *text) {
  GValueArray *items = g_value_array_new(0);
  for (char **item = g_strsplit(text, ",", -1); *item; item++) g_value_array_append(items, read_value(element, *item));
  GValue *value = blank(G_TYPE_VALUE_ARRAY);
  g_value_take_boxed(value, items);
  return value;
}

static void array(char **f) {
  GParamSpec *element = read_spec(f);
  GParamSpec *pspec = g_param_spec_value_array("p", NULL, NULL, element, RW);
  G_PARAM_SPEC_VALUE_ARRAY(pspec)->fixed_n_elements = SIGNED(f[6]);
  GValue *a = read_array(element->value_type, f[4]);
  number("order", g_param_values_cmp(pspec, a, read_array(element->value_type, f[5])));
  number("valid", !g_param_value_validate(pspec, a));
  GValueArray *items = g_value_get_boxed(a);
  key("validated");
  for (guint i = 0; i < items->n_values; i++) {
    if (i) putchar(',');
    print_value(items->values + i);
  }
}

static void lookup(char **f) {
  static int count;
  char *name = g_strdup_printf("Lookup%d", count++);
  char **values = g_strsplit(f[1], ",", -1);
  guint n = g_strv_length(values);
  GEnumValue *members = g_new0(GEnumValue, n + 1);
  GFlagsValue *bits = g_new0(GFlagsValue, n + 1);
  for (guint i = 0; i < n; i++) {
    members[i] = (GEnumValue){SIGNED(values[i]), g_strdup_printf("M_%u", i), g_strdup_printf("m-%u", i)};
    bits[i] = (GFlagsValue){SIGNED(values[i]), members[i].value_name, members[i].value_nick};
  }
  GType type = IS(f[0], "enum") ? g_enum_register_static(name, members) : g_flags_register_static(name, bits);
  gpointer class = g_type_class_ref(type);
#define FOUND(field, member) word(field, (member) ? (member)->value_name : "none")
  if (IS(f[0], "enum")) {
    FOUND("byName", g_enum_get_value_by_name(class, f[3]));
    FOUND("byNick", g_enum_get_value_by_nick(class, f[3]));
    FOUND("byValue", g_enum_get_value(class, SIGNED(f[2])));
  } else {
    FOUND("byName", g_flags_get_value_by_name(class, f[3]));
    FOUND("byNick", g_flags_get_value_by_nick(class, f[3]));
    FOUND("first", g_flags_get_first_value(class, SIGNED(f[2])));
    number("mask", G_FLAGS_CLASS(class)->mask);
  }
  GValue *text = blank(G_TYPE_STRING);
  g_value_transform(read_value(type, f[2]), text);
  key("text");
  print_value(text);
}

int main(void) {
  setvbuf(stdout, NULL, _IOLBF, 0);
  static const GEnumValue tones[] = {{-2, "LOW", "low"}, {0, "MID", "mid"}, {1, "HIGH", "high"}, {5, "TOP", "top"}, {0}};
  static const GFlagsValue rights[] = {{1, "READ", "read"}, {2, "WRITE", "write"}, {8, "RUN", "run"}, {1u << 31, "ROOT", "root"}, {0}};
  tone = g_enum_register_static("Tone", tones);
  access_flags = g_flags_register_static("Access", rights);
  static char line[65536];
  while (fgets(line, sizeof line, stdin)) {
    line[strcspn(line, "\n")] = 0;
    char **f = g_strsplit(line, ";", -1);
    const char *op = *f++;
    fields = 0;
    if (IS(op, "spec")) spec(f);
    else if (IS(op, "convert")) convert(f);
    else if (IS(op, "array")) array(f);
    else if (IS(op, "lookup")) lookup(f);
    else if (IS(op, "pair")) number("converts", g_value_type_transformable(type_of(f[0]), type_of(f[1])));
    else if (IS(op, "name")) number("valid", g_param_spec_is_valid_name(unquote(f[0])));
    else if (IS(op, "variant")) number("valid", g_variant_type_string_is_valid(unquote(f[0])));
    else if (IS(op, "bits")) {
#define BIT(name) number(#name, (guint)G_PARAM_##name);
      BIT(READABLE) BIT(WRITABLE) BIT(READWRITE) BIT(CONSTRUCT) BIT(CONSTRUCT_ONLY)
      BIT(LAX_VALIDATION) BIT(EXPLICIT_NOTIFY) BIT(DEPRECATED)
    } else g_error("unknown question %s", op);
    putchar('\n');
  }
  return 0;
}
