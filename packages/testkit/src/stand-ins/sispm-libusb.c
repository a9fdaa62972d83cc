/* Preloaded into sispmctl, this replaces libusb-0.1 and shows it one EG-PMS with four outlets.
 * The strip's state is the files in the directory $SISPM_STAND_IN. */
#include <fcntl.h>
#include <limits.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

/* The layout of libusb's structures, as far as sispmctl reads them. */
struct usb_device {
  struct usb_device *next, *previous;
  char filename[PATH_MAX + 1];
  struct usb_bus *bus;
  struct __attribute__((packed)) {
    uint8_t before[8];
    uint16_t vendor, product;
    uint8_t after[6];
  } descriptor;
  void *rest[4];
};

struct usb_bus {
  struct usb_bus *next, *previous;
  char dirname[PATH_MAX + 1];
  struct usb_device *devices;
};

static struct usb_device strip = {.filename = "002", .descriptor = {.vendor = 0x04b4, .product = 0xfd15}};
static struct usb_bus bus = {.dirname = "001", .devices = &strip};
static const char *last_error = "";
struct usb_bus *usb_busses;

static const char *file(const char *name) {
  static char path[PATH_MAX];
  snprintf(path, sizeof path, "%s/%s", getenv("SISPM_STAND_IN"), name);
  return path;
}

static int exists(const char *name) { return access(file(name), F_OK) == 0; }

void usb_init(void) { strip.bus = usb_busses = &bus; }
int usb_find_busses(void) { return 1; }
int usb_find_devices(void) { return 1; }
void *usb_open(void *device) { return device; }
int usb_close(void *handle) { return 0; }
int usb_set_configuration(void *handle, int configuration) { return 0; }
int usb_set_altinterface(void *handle, int alternate) { return 0; }
const char *usb_strerror(void) { return last_error; }

int usb_claim_interface(void *handle, int interface) {
  last_error = "could not claim interface 0: Device or resource busy";
  return unlink(file("busy")) == 0 ? -1 : 0;
}

/* HID feature reports: number 1 is the serial number, and number 3n is outlet n. */
int usb_control_msg(void *handle, int type, int request, int value, int index, char *bytes, int size, int timeout) {
  const int report = value & 0xff, reads = type & 0x80;
  const char outlet[] = {'0' + report / 3, 0};
  while (exists("hung")) sleep(1);
  if (report == 1) for (int i = 0; i < size; i++) bytes[i] = 0x0a + i;
  else if (reads) bytes[1] = exists(outlet) ? 3 : 0;
  else if (bytes[1]) close(creat(file(outlet), 0644));
  else unlink(file(outlet));
  return size;
}
