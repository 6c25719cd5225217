/* A stand-in for the usbprint driver at its worst, as a named pipe. It serves one program.
 *   usbprint.exe PORT   relays to that TCP port on loopback, with empty reads before each answer
 *   usbprint.exe        never takes a byte
 */
#include <winsock2.h>
#include <windows.h>
#include <winternl.h>
#include <stdio.h>
#include <stdlib.h>

NTSTATUS NTAPI NtCreateSymbolicLinkObject(HANDLE *, ACCESS_MASK, OBJECT_ATTRIBUTES *, UNICODE_STRING *);

/* Gives the pipe the path of USB002 in registry.sh, until this program ends. */
static NTSTATUS plug_in(void)
{
    UNICODE_STRING device, pipe;
    OBJECT_ATTRIBUTES attributes;
    HANDLE link;

    RtlInitUnicodeString(&device, L"\\??\\usb#vid_04b8&pid_0e15#6&2a7&0&3#{28d78fad-5a12-11d1-ae5b-0000f803a8c2}");
    RtlInitUnicodeString(&pipe, L"\\Device\\NamedPipe\\usbprint");
    InitializeObjectAttributes(&attributes, &device, OBJ_CASE_INSENSITIVE, NULL, NULL);
    return NtCreateSymbolicLinkObject(&link, GENERIC_ALL, &attributes, &pipe);
}

int main(int count, char **arguments)
{
    HANDLE pipe = CreateNamedPipeA("\\\\.\\pipe\\usbprint", PIPE_ACCESS_DUPLEX,
                                   PIPE_TYPE_MESSAGE | PIPE_READMODE_MESSAGE, 1, 0, 0, 0, NULL);
    struct sockaddr_in address = {AF_INET};
    WSADATA version;
    SOCKET printer;
    DWORD waiting, done;
    char bytes[4096];

    if (pipe == INVALID_HANDLE_VALUE || plug_in() || WSAStartup(MAKEWORD(2, 2), &version))
        return 1;
    puts("listening");
    fflush(stdout);
    ConnectNamedPipe(pipe, NULL);
    address.sin_addr.s_addr = htonl(INADDR_LOOPBACK);
    address.sin_port = htons(count > 1 ? atoi(arguments[1]) : 0);
    printer = socket(AF_INET, SOCK_STREAM, 0);
    if (count > 1 && connect(printer, (struct sockaddr *)&address, sizeof address))
        return 1;
    for (; PeekNamedPipe(pipe, NULL, 0, NULL, &waiting, NULL); Sleep(1)) {
        if (count == 1)
            continue;
        if (waiting && ReadFile(pipe, bytes, sizeof bytes, &done, NULL))
            send(printer, bytes, done, 0);
        if (ioctlsocket(printer, FIONREAD, &waiting) || !waiting)
            continue;
        for (int empty = 0; empty < 3; empty++) {
            WriteFile(pipe, "", 0, &done, NULL);
            Sleep(5);
        }
        WriteFile(pipe, bytes, recv(printer, bytes, sizeof bytes, 0), &done, NULL);
    }
    return 0;
}
