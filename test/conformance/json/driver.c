/* Answers one scenario per line with the real JSON-GLib. generate.ts describes the scenarios. */
#include <json-glib/json-glib.h>
#include <json-glib/json-gobject.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct { int x, y; } Point;
typedef struct { GObject parent; GValue values[32]; } Subject;

static GType subject_type, point_type, mode_type, style_type;
static int warnings;

static gpointer copy_point(gpointer point) { return g_memdup2(point, sizeof(Point)); }

static JsonNode *write_point(gconstpointer data) {
  const Point *point = data;
  return json_from_string(g_strdup_printf("[%d,%d]", point->x, point->y), NULL);
}

static gpointer read_point(JsonNode *node) {
  JsonArray *array = json_node_get_array(node);
  Point point = {json_array_get_int_element(array, 0), json_array_get_int_element(array, 1)};
  return copy_point(&point);
}

static void set_property(GObject *object, guint id, const GValue *value, GParamSpec *spec) {
  GValue *slot = &((Subject *)object)->values[id];
  if (!G_IS_VALUE(slot)) g_value_init(slot, spec->value_type);
  g_value_copy(value, slot);
}

static void get_property(GObject *object, guint id, GValue *value, GParamSpec *spec) {
  GValue *slot = &((Subject *)object)->values[id];
  g_value_copy(G_IS_VALUE(slot) ? slot : g_param_spec_get_default_value(spec), value);
}

#define RW G_PARAM_READWRITE
static void init_class(gpointer data, gpointer unused) {
  GObjectClass *class = data;
  class->set_property = set_property;
  class->get_property = get_property;
  GParamSpec *specs[] = {
      g_param_spec_boolean("is-on", NULL, NULL, TRUE, RW),
      g_param_spec_char("char", NULL, NULL, -128, 127, 0, RW),
      g_param_spec_uchar("uchar", NULL, NULL, 0, 255, 0, RW),
      g_param_spec_int("page-count", NULL, NULL, G_MININT, G_MAXINT, 1, RW),
      g_param_spec_uint("uint", NULL, NULL, 0, G_MAXUINT, 0, RW),
      g_param_spec_long("long", NULL, NULL, G_MINLONG, G_MAXLONG, 0, RW),
      g_param_spec_ulong("ulong", NULL, NULL, 0, G_MAXULONG, 0, RW),
      g_param_spec_int64("int64", NULL, NULL, G_MININT64, G_MAXINT64, 0, RW),
      g_param_spec_uint64("uint64", NULL, NULL, 0, G_MAXUINT64, 0, RW),
      g_param_spec_float("float", NULL, NULL, -G_MAXFLOAT, G_MAXFLOAT, 0, RW),
      g_param_spec_double("double", NULL, NULL, -1.0 / 0.0, 1.0 / 0.0, 0, RW),
      g_param_spec_string("title", NULL, NULL, "a", RW),
      g_param_spec_unichar("letter", NULL, NULL, 'a', RW),
      g_param_spec_enum("mode", NULL, NULL, mode_type, 0, RW),
      g_param_spec_flags("style", NULL, NULL, style_type, 0, RW),
      g_param_spec_boxed("tags", NULL, NULL, G_TYPE_STRV, RW),
      g_param_spec_boxed("point", NULL, NULL, point_type, RW),
      g_param_spec_object("child", NULL, NULL, subject_type, RW),
      g_param_spec_int("serial", NULL, NULL, G_MININT, G_MAXINT, 0, RW | G_PARAM_CONSTRUCT_ONLY),
  };
  for (guint i = 0; i < G_N_ELEMENTS(specs); i++) g_object_class_install_property(class, i + 1, specs[i]);
}

static char *unescape(const char *text) { return g_uri_unescape_string(text, NULL); }
static char *escape(const char *text) { return g_uri_escape_string(text, NULL, FALSE); }

/* Objects travel as "name=value;…" with percent-escaped values, so that JSON is not checked against itself. */
static GObject *build(const char *description) {
  char **pairs = g_strsplit(description, ";", -1);
  const char *names[32];
  GValue values[32] = {0};
  guint n = 0;
  for (; pairs[n] && *pairs[n]; n++) {
    char **pair = g_strsplit(pairs[n], "=", 2), *text = unescape(pair[1]);
    GType type = g_object_class_find_property(g_type_class_ref(subject_type), names[n] = pair[0])->value_type;
    GValue *value = g_value_init(&values[n], type), number = G_VALUE_INIT;
    Point point;
    if (!strcmp(text, "null")) continue;
    if (type == G_TYPE_STRING) g_value_set_string(value, text);
    else if (type == subject_type) g_value_set_object(value, build(text));
    else if (type == G_TYPE_STRV) g_value_set_boxed(value, g_strsplit(text, ",", -1));
    else if (type == point_type) sscanf(text, "%d,%d", &point.x, &point.y), g_value_set_boxed(value, &point);
    else {
      if (type == G_TYPE_FLOAT || type == G_TYPE_DOUBLE) g_value_set_double(g_value_init(&number, G_TYPE_DOUBLE), atof(text));
      else g_value_set_uint64(g_value_init(&number, G_TYPE_UINT64), strtoull(text, NULL, 10));
      g_value_transform(&number, value);
    }
  }
  return g_object_new_with_properties(subject_type, n, names, values);
}

static char *describe(GObject *object) {
  GString *out = g_string_new("");
  guint n;
  GParamSpec **specs = g_object_class_list_properties(G_OBJECT_GET_CLASS(object), &n);
  for (guint i = 0; i < n; i++) {
    GValue value = G_VALUE_INIT, number = G_VALUE_INIT;
    GType type = specs[i]->value_type;
    const char *text;
    g_object_get_property(object, specs[i]->name, &value);
    if (g_param_value_defaults(specs[i], &value)) continue;
    gpointer pointer = g_value_fits_pointer(&value) ? g_value_peek_pointer(&value) : NULL;
    if (g_value_fits_pointer(&value) && !pointer) text = "null";
    else if (type == G_TYPE_STRING) text = pointer;
    else if (type == subject_type) text = describe(pointer);
    else if (type == G_TYPE_STRV) text = g_strjoinv(",", pointer);
    else if (type == point_type) text = g_strdup_printf("%d,%d", ((Point *)pointer)->x, ((Point *)pointer)->y);
    else if (type == G_TYPE_FLOAT) text = g_strdup_printf("%.17g", g_value_get_float(&value));
    else if (type == G_TYPE_DOUBLE) text = g_strdup_printf("%.17g", g_value_get_double(&value));
    else {
      g_value_transform(&value, g_value_init(&number, G_TYPE_INT64));
      text = g_strdup_printf(type == G_TYPE_UINT64 || type == G_TYPE_ULONG ? "%lu" : "%ld", g_value_get_int64(&number));
    }
    g_string_append_printf(out, "%s=%s;", specs[i]->name, escape(text));
  }
  return out->str;
}

static JsonNode *parse(JsonParser *parser, const char *text) {
  return json_parser_load_from_data(parser, text, -1, NULL) ? json_parser_get_root(parser) : NULL;
}

static void load(const char *text) {
  GObject *object = json_gobject_deserialize(subject_type, parse(json_parser_new(), text));
  printf("%s", describe(object));
}

static void variant(const char *type, const char *notation, const char *text) {
  GVariant *value = g_variant_parse(G_VARIANT_TYPE(type), unescape(notation), NULL, NULL, NULL);
  JsonNode *node = parse(json_parser_new(), text);
  GVariant *loaded = node ? json_gvariant_deserialize(node, type, NULL) : NULL;
  printf("%s %s", !loaded ? "refused" : g_variant_equal(value, loaded) ? "same" : "different",
         json_gvariant_serialize_data(value, NULL));
}

static void on_plain(const char *name) { printf("%s ", name); }
static void on_member(JsonParser *parser, JsonObject *object, const char *name) { printf("object-member:%s ", name); }
static void on_element(JsonParser *parser, JsonArray *array, int index) { printf("array-element:%d ", index); }

static void signals(const char *text) {
  JsonParser *parser = json_parser_new();
  char *names[] = {"parse-start", "parse-end", "object-start", "object-end", "array-start", "array-end", "error"};
  for (guint i = 0; i < G_N_ELEMENTS(names); i++) g_signal_connect_swapped(parser, names[i], G_CALLBACK(on_plain), names[i]);
  g_signal_connect(parser, "object-member", G_CALLBACK(on_member), NULL);
  g_signal_connect(parser, "array-element", G_CALLBACK(on_element), NULL);
  printf("%s", json_parser_load_from_data(parser, text, -1, NULL) ? "loaded" : "refused");
}

static void print(const char *settings, const char *text) {
  int pretty, indent, character;
  sscanf(settings, "%d,%d,%d", &pretty, &indent, &character);
  JsonGenerator *generator = g_object_new(JSON_TYPE_GENERATOR, "pretty", pretty, "indent", indent, "indent-char",
                                          character, "root", parse(json_parser_new(), text), NULL);
  printf("%s", g_strdelimit(g_strdelimit(json_generator_to_data(generator, NULL), "\n", '~'), "\t", '^'));
}

static void walk(const char *program, const char *text) {
  JsonReader *reader = json_reader_new(parse(json_parser_new(), text));
  /* JSON-GLib treats a wrong end call, or one at the root, as a programming error, so "end" picks the right one. */
  gboolean by_name[256];
  int depth = 0;
  for (char **step = g_strsplit(program, ",", -1); *step; step++) {
    char **words = g_strsplit(*step, ":", 2), *op = words[0];
#define IS(name) (!strcmp(op, name))
#define TEXT(call) { const char *result = call; printf("%s", result ? escape(result) : "null"); }
    if (IS("readMember") || IS("readElement")) {
      gboolean moved = IS("readMember") ? json_reader_read_member(reader, words[1]) : json_reader_read_element(reader, atoi(words[1]));
      if (moved) by_name[depth++] = IS("readMember");
      printf("%d", moved);
    } else if (IS("end")) {
      if (json_reader_get_error(reader)) json_reader_end_member(reader);
      else if (depth > 0) (by_name[--depth] ? json_reader_end_member : json_reader_end_element)(reader);
    } else if (IS("listMembers")) {
      char **names = json_reader_list_members(reader);
      TEXT(names ? g_strjoinv(",", names) : NULL)
    } else if (IS("getValue")) printf("%d", json_reader_get_value(reader) != NULL);
    else if (IS("isArray")) printf("%d", json_reader_is_array(reader));
    else if (IS("isObject")) printf("%d", json_reader_is_object(reader));
    else if (IS("isValue")) printf("%d", json_reader_is_value(reader));
    else if (IS("countElements")) printf("%d", json_reader_count_elements(reader));
    else if (IS("countMembers")) printf("%d", json_reader_count_members(reader));
    else if (IS("getMemberName")) TEXT(json_reader_get_member_name(reader))
    else if (IS("getStringValue")) TEXT(json_reader_get_string_value(reader))
    else if (IS("getInt64Value")) printf("%ld", json_reader_get_int_value(reader));
    else if (IS("getDoubleValue")) printf("%.17g", json_reader_get_double_value(reader));
    else if (IS("getBooleanValue")) printf("%d", json_reader_get_boolean_value(reader));
    else if (IS("getNullValue")) printf("%d", json_reader_get_null_value(reader));
    else abort();
    const GError *error = json_reader_get_error(reader);
    if (error) printf("!%d", error->code);
    if (step[1]) printf(" ");
  }
}

/* Only "load" scenarios may warn: the warning is their answer. Anywhere else it stays fatal. */
static gboolean may_warn;
static GLogWriterOutput on_log(GLogLevelFlags level, const GLogField *fields, gsize n, gpointer data) {
  if (!may_warn || !(level & G_LOG_LEVEL_WARNING)) return g_log_writer_default(level, fields, n, data);
  warnings++;
  return G_LOG_WRITER_HANDLED;
}

int main(void) {
  static const GEnumValue modes[] = {{0, "OFF", "off"}, {1, "SOLID", "3d"}, {3, "FLAT", "flat"}, {-2, "BACK", "back"}, {0}};
  static const GFlagsValue styles[] = {{1, "BOLD", "bold"}, {2, "WIDE", "wide"}, {1u << 31, "TOP", "top"}, {0}};
  g_log_set_writer_func(on_log, NULL, NULL);
  mode_type = g_enum_register_static("Mode", modes);
  style_type = g_flags_register_static("Style", styles);
  point_type = g_boxed_type_register_static("Point", copy_point, g_free);
  json_boxed_register_serialize_func(point_type, JSON_NODE_ARRAY, write_point);
  json_boxed_register_deserialize_func(point_type, JSON_NODE_ARRAY, read_point);
  subject_type = g_type_register_static_simple(G_TYPE_OBJECT, "Subject", sizeof(GObjectClass), init_class, sizeof(Subject), NULL, 0);

  char *line = NULL;
  size_t size = 0;
  while (getline(&line, &size, stdin) > 0) {
    char **words = g_strsplit(g_strchomp(line), " ", 4), *op = words[0], *text = words[3];
    may_warn = IS("load");
    warnings = 0;
    if (IS("object")) load(text), printf(" ");
    if (IS("object") || IS("save")) printf("%s", json_to_string(json_gobject_serialize(build(words[1])), FALSE));
    else if (IS("load")) load(text), printf(" %s", warnings ? "warned" : "silent");
    else if (IS("variant")) variant(words[1], words[2], text);
    else if (IS("signals")) signals(text);
    else if (IS("print")) print(words[1], text);
    else if (IS("walk")) walk(words[1], text);
    printf("\n");
    fflush(stdout);
  }
  return 0;
}
