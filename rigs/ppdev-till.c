/* A till that drives /dev/parport0 itself. It claims the port, then prints a line for each look
 * at the status lines. Each look needs ppdev's one lock, so the lines stop while that is held. */

#include <fcntl.h>
#include <linux/ppdev.h>
#include <stdio.h>
#include <sys/ioctl.h>
#include <unistd.h>

int main(void)
{
    unsigned char status;
    int port = open("/dev/parport0", O_RDWR);
    if (port < 0 || ioctl(port, PPCLAIM) < 0)
        return 1;
    for (int look = 1; ioctl(port, PPRSTATUS, &status) == 0; look++) {
        dprintf(1, "look %d\n", look);
        usleep(20000);
    }
    return 1;
}
