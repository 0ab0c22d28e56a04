/* Registers a hierarchy with libgobject and describes each of its types. generate.ts describes the lines. */
#include <glib-object.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Type 0 is GObject. */
static GType types[64];
static int count;

static void set_property(GObject *object, guint id, const GValue *value, GParamSpec *pspec) {}
static void get_property(GObject *object, guint id, GValue *value, GParamSpec *pspec) {}
static GParamSpec *new_spec(const char *name) { return g_param_spec_int(name, NULL, NULL, 0, 9, 0, G_PARAM_READWRITE); }

static void interface_init(gpointer iface, gpointer names) {
  for (char **name = names; *name; name++) g_object_interface_install_property(iface, new_spec(*name));
}

static void class_init(gpointer data, gpointer names) {
  GObjectClass *class = data;
  class->set_property = set_property;
  class->get_property = get_property;
  guint id = 0, n;
  for (char **name = names; *name; name++) {
    if (**name == '^') g_object_class_override_property(class, ++id, *name + 1);
    else g_object_class_install_property(class, ++id, new_spec(*name));
  }
  /* C has to override each property of an interface, which gobject-ts does unasked. */
  for (GType *iface = g_type_interfaces(G_TYPE_FROM_CLASS(class), NULL); *iface; iface++) {
    GParamSpec **specs = g_object_interface_list_properties(g_type_default_interface_ref(*iface), &n);
    for (guint i = 0; i < n; i++) {
      if (!g_object_class_find_property(class, specs[i]->name))
        g_object_class_override_property(class, ++id, specs[i]->name);
    }
  }
}

static int index_of(GType type) {
  for (int i = 0; i < count; i++) if (types[i] == type) return i;
  return -1;
}

static void print_types(const char *key, GType *list) {
  printf(";%s=", key);
  for (int i = 0; list[i]; i++) printf("%s%d", i ? "," : "", index_of(list[i]));
}

static void define(const char *text) {
  static int serial;
  char **f = g_strsplit(text, ":", -1);
  char *name = g_strdup_printf("Type%d", serial++);
  gboolean is_interface = *f[0] == 'i';
  GTypeInfo info = {
    .class_size = is_interface ? sizeof(GTypeInterface) : sizeof(GObjectClass),
    .class_init = is_interface ? interface_init : class_init,
    .class_data = g_strsplit(f[3], ",", -1),
    .instance_size = is_interface ? 0 : sizeof(GObject),
  };
  GTypeFlags flags = *f[0] == 'a' ? G_TYPE_FLAG_ABSTRACT : *f[0] == 'f' ? G_TYPE_FLAG_FINAL : 0;
  GType type = g_type_register_static(is_interface ? G_TYPE_INTERFACE : types[atoi(f[1])], name, &info, flags);
  static const GInterfaceInfo implementation = {0};
  for (char **other = g_strsplit(f[2], ",", -1); *other; other++) {
    /* GLib refuses a prerequisite that an earlier one implies, where gobject-ts ignores it. */
    if (is_interface && g_type_is_a(type, types[atoi(*other)])) continue;
    if (is_interface) g_type_interface_add_prerequisite(type, types[atoi(*other)]);
    else g_type_add_interface_static(type, types[atoi(*other)], &implementation);
  }
  if (is_interface) g_type_default_interface_ref(type);
  else g_type_class_ref(type);
  types[count++] = type;
}

static void describe(GType type) {
  gboolean is_interface = G_TYPE_IS_INTERFACE(type);
  printf("depth=%u;abstract=%d;final=%d", g_type_depth(type), G_TYPE_IS_ABSTRACT(type), G_TYPE_IS_FINAL(type));
  GType *ancestors = g_new0(GType, count + 1);
  for (int i = 0, n = 0; i < count; i++) if (g_type_is_a(type, types[i])) ancestors[n++] = types[i];
  print_types("isA", ancestors);
  print_types("children", g_type_children(type, NULL));
  if (is_interface) print_types("requires", g_type_interface_prerequisites(type, NULL));
  else print_types("interfaces", g_type_interfaces(type, NULL));
  guint n;
  GParamSpec **specs = is_interface ? g_object_interface_list_properties(g_type_default_interface_peek(type), &n)
                                    : g_object_class_list_properties(g_type_class_peek(type), &n);
  printf(";properties=");
  for (guint i = 0; i < n; i++) printf("%s%s@%d", i ? "," : "", specs[i]->name, index_of(specs[i]->owner_type));
}

int main(void) {
  setvbuf(stdout, NULL, _IOLBF, 0);
  /* This creates the pool of properties, which an interface needs too. */
  g_type_class_ref(G_TYPE_OBJECT);
  static char line[65536];
  while (fgets(line, sizeof line, stdin)) {
    types[0] = G_TYPE_OBJECT;
    count = 1;
    for (char **text = g_strsplit(g_strchomp(line), " ", -1); *text; text++) define(*text);
    for (int i = 1; i < count; i++) {
      if (i > 1) putchar(' ');
      describe(types[i]);
    }
    putchar('\n');
  }
  return 0;
}
