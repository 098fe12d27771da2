// Preloaded into the app: reads of files under $HANGING_FOLDER block for as long as $HANGING_SWITCH exists.
#define _GNU_SOURCE
#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

ssize_t pread64(int fd, void *buffer, size_t length, off64_t offset) {
  const char *folder = getenv("HANGING_FOLDER"), *on = getenv("HANGING_SWITCH");
  char link[64], path[4096] = "";
  snprintf(link, sizeof link, "/proc/self/fd/%d", fd);
  if (folder && on && readlink(link, path, sizeof path - 1) > 0 && strncmp(path, folder, strlen(folder)) == 0)
    while (access(on, F_OK) == 0) usleep(20000);
  ssize_t (*real)(int, void *, size_t, off64_t) = dlsym(RTLD_NEXT, "pread64");
  return real(fd, buffer, length, offset);
}

ssize_t pread(int fd, void *buffer, size_t length, off_t offset) {
  return pread64(fd, buffer, length, offset);
}
