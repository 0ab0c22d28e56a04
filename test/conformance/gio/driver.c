/* Answers one scenario per line with the real Gio:
 *   describe TYPE     its parent, whether it is abstract and seekable, and its own properties
 *   run STEP STEP...  each step's result and the state after it, then the bytes in hex
 *   unseekable STEP...  the same, through a filter that cannot seek
 */
#include <gio/gio.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define IS(word) (strcmp(op, word) == 0)

static const char *nick_of(GType type, int value) {
  return g_enum_get_value(g_type_class_ref(type), value)->value_nick;
}

static void describe(GType type) {
  guint count;
  GParamSpec **specs = g_object_class_list_properties(g_type_class_ref(type), &count);
  printf("%s,abstract=%d,seekable=%d", g_type_name(g_type_parent(type)), !!G_TYPE_IS_ABSTRACT(type),
         g_type_is_a(type, G_TYPE_SEEKABLE));
  for (guint i = 0; i < count; i++) {
    GParamSpec *spec = specs[i];
    if (spec->owner_type != type) continue;
    const GValue *value = g_param_spec_get_default_value(spec);
    int flags = spec->flags & (G_PARAM_READWRITE | G_PARAM_CONSTRUCT | G_PARAM_CONSTRUCT_ONLY);
    printf(" %s,%s,%d,%s", spec->name, g_type_name(spec->value_type), flags,
           G_VALUE_HOLDS_ENUM(value) ? nick_of(spec->value_type, g_value_get_enum(value))
                                     : g_strdup_value_contents(value));
  }
}

static void step(GDataOutputStream *data, GOutputStream *memory, char *op, GError **error) {
  char *arg = strchr(op, ':');
  if (arg) *arg++ = 0; else arg = "";
  gint64 n = g_ascii_strtoll(arg, NULL, 10);
  guint64 u = g_ascii_strtoull(arg, NULL, 10);
  GSeekable *seekable = G_SEEKABLE(data);
  if (g_str_has_prefix(op, "base-")) op += 5, seekable = G_SEEKABLE(memory);

  if (IS("byte")) g_data_output_stream_put_byte(data, u, NULL, error);
  else if (IS("int16")) g_data_output_stream_put_int16(data, n, NULL, error);
  else if (IS("uint16")) g_data_output_stream_put_uint16(data, u, NULL, error);
  else if (IS("int32")) g_data_output_stream_put_int32(data, n, NULL, error);
  else if (IS("uint32")) g_data_output_stream_put_uint32(data, u, NULL, error);
  else if (IS("int64")) g_data_output_stream_put_int64(data, n, NULL, error);
  else if (IS("uint64")) g_data_output_stream_put_uint64(data, u, NULL, error);
  else if (IS("string")) g_data_output_stream_put_string(data, g_uri_unescape_string(arg, NULL), NULL, error);
  else if (IS("order")) g_data_output_stream_set_byte_order(data, n);
  else if (IS("close-base")) g_filter_output_stream_set_close_base_stream(G_FILTER_OUTPUT_STREAM(data), n);
  else if (IS("set")) g_seekable_seek(seekable, n, G_SEEK_SET, NULL, error);
  else if (IS("cur")) g_seekable_seek(seekable, n, G_SEEK_CUR, NULL, error);
  else if (IS("end")) g_seekable_seek(seekable, n, G_SEEK_END, NULL, error);
  else if (IS("truncate")) g_seekable_truncate(seekable, n, NULL, error);
  else if (IS("close")) g_output_stream_close(G_OUTPUT_STREAM(seekable), NULL, error);
  else if (IS("dispose")) g_object_run_dispose(G_OBJECT(seekable));
  else g_error("Unknown step %s", op);
}

static void run(char **steps, gboolean unseekable) {
  GOutputStream *memory = g_memory_output_stream_new_resizable();
  GMemoryOutputStream *store = G_MEMORY_OUTPUT_STREAM(memory);
  GOutputStream *base = memory;
  if (unseekable)
    base = g_converter_output_stream_new(memory, G_CONVERTER(g_charset_converter_new("UTF-8", "UTF-8", NULL)));
  GDataOutputStream *data = g_data_output_stream_new(base);
  for (; *steps; steps++) {
    GError *error = NULL;
    step(data, memory, *steps, &error);
    printf("%s,%" G_GOFFSET_FORMAT ",%zu,%zu,%d%d ", error ? nick_of(G_TYPE_IO_ERROR_ENUM, error->code) : "ok",
           g_seekable_tell(G_SEEKABLE(data)), g_memory_output_stream_get_data_size(store),
           g_memory_output_stream_get_size(store), g_output_stream_is_closed(G_OUTPUT_STREAM(data)),
           g_output_stream_is_closed(memory));
    g_clear_error(&error);
  }
  const guchar *bytes = g_memory_output_stream_get_data(store);
  putchar('=');
  for (gsize i = 0; i < g_memory_output_stream_get_data_size(store); i++) printf("%02x", bytes[i]);
}

int main(void) {
  g_type_ensure(G_TYPE_DATA_OUTPUT_STREAM);
  g_type_ensure(G_TYPE_MEMORY_OUTPUT_STREAM);
  char *line = NULL;
  size_t capacity = 0;
  while (getline(&line, &capacity, stdin) > 0) {
    char **words = g_strsplit(g_strchomp(line), " ", -1);
    if (strcmp(words[0], "describe") == 0) describe(g_type_from_name(words[1]));
    else run(words + 1, strcmp(words[0], "unseekable") == 0);
    putchar('\n');
    fflush(stdout);
    g_strfreev(words);
  }
  return 0;
}
