/* Loads and saves the file that json.js wrote, with JSON-GLib. Prints the best of three, in milliseconds. */
#include <json-glib/json-glib.h>
#include <stdio.h>

enum { PROPERTIES = 5 };

typedef struct { GObject parent; GValue values[PROPERTIES + 1]; } Item;
typedef struct { GObjectClass parent; } ItemClass;
G_DEFINE_TYPE (Item, item, G_TYPE_OBJECT)

static GParamSpec *specs[PROPERTIES + 1];

static void store (GObject *item, guint id, const GValue *value, GParamSpec *spec) {
  g_value_copy (value, &((Item *) item)->values[id]);
}

static void load (GObject *item, guint id, GValue *value, GParamSpec *spec) {
  g_value_copy (&((Item *) item)->values[id], value);
}

static void item_init (Item *item) {
  for (int id = 1; id <= PROPERTIES; id++) g_value_init (&item->values[id], specs[id]->value_type);
}

static void item_class_init (ItemClass *class) {
  G_OBJECT_CLASS (class)->set_property = store;
  G_OBJECT_CLASS (class)->get_property = load;
  specs[1] = g_param_spec_int ("item-id", NULL, NULL, 0, G_MAXINT, 0, G_PARAM_READWRITE);
  specs[2] = g_param_spec_string ("title", NULL, NULL, "", G_PARAM_READWRITE);
  specs[3] = g_param_spec_double ("price", NULL, NULL, 0, G_MAXDOUBLE, 0, G_PARAM_READWRITE);
  specs[4] = g_param_spec_boolean ("in-stock", NULL, NULL, FALSE, G_PARAM_READWRITE);
  specs[5] = g_param_spec_int ("page-count", NULL, NULL, 0, 10000, 0, G_PARAM_READWRITE);
  g_object_class_install_properties (G_OBJECT_CLASS (class), PROPERTIES + 1, specs);
}

int main (int argc, char **argv) {
  char *text;
  g_assert_true (g_file_get_contents (argv[1], &text, NULL, NULL));
  gint64 loading = G_MAXINT64, saving = G_MAXINT64;
  for (int round = 0; round < 3; round++) {
    gint64 start = g_get_monotonic_time ();
    JsonArray *read = json_node_get_array (json_from_string (text, NULL));
    guint count = json_array_get_length (read);
    GObject **items = g_new (GObject *, count);
    for (guint i = 0; i < count; i++)
      items[i] = json_gobject_deserialize (item_get_type (), json_array_get_element (read, i));
    gint64 middle = g_get_monotonic_time ();
    JsonArray *written = json_array_sized_new (count);
    for (guint i = 0; i < count; i++) json_array_add_element (written, json_gobject_serialize (items[i]));
    char *saved = json_to_string (json_node_init_array (json_node_alloc (), written), FALSE);
    gint64 end = g_get_monotonic_time ();
    g_assert_true (g_str_equal (saved, text));
    loading = MIN (loading, middle - start);
    saving = MIN (saving, end - middle);
  }
  printf ("{\"glibLoad\":%f,\"glibSave\":%f}\n", loading / 1000.0, saving / 1000.0);
}
