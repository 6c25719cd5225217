/* A stand-in for the Windows spooler, since Wine's own keeps no status and no jobs.
 * It has one queue, which the environment describes, and it lists each change in changes.txt.
 *   QUEUE    NAME|PORT|STATUS|ATTRIBUTES, the last two in hex
 *   JOBS     STATUS:SECONDS for each job, with spaces between
 *   SPOOLER  down, hung, or strict, which refuses every change
 */
#define _SPOOL32_
#include <windows.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define MOST_JOBS 200

static PRINTER_INFO_2W queue;
static WCHAR name[128], port[128];
static JOB_INFO_1W jobs[MOST_JOBS];
static DWORD job_count;

BOOL WINAPI DllMain(HINSTANCE self, DWORD reason, void *reserved)
{
    const WCHAR *text = _wgetenv(L"QUEUE");
    const char *list = getenv("JOBS");
    unsigned status, seconds;
    int length;

    if (reason != DLL_PROCESS_ATTACH || !text)
        return TRUE;
    swscanf(text, L"%127l[^|]|%127l[^|]|%lx|%lx", name, port, &queue.Status, &queue.Attributes);
    queue.pPrinterName = name;
    queue.pPortName = port;
    while (list && job_count < MOST_JOBS && sscanf(list, "%x:%u%n", &status, &seconds, &length) == 2) {
        JOB_INFO_1W *job = &jobs[job_count++];
        ULONGLONG time;

        GetSystemTimeAsFileTime((FILETIME *)&time);
        time -= seconds * 10000000ULL;
        FileTimeToSystemTime((FILETIME *)&time, &job->Submitted);
        job->JobId = job_count;
        job->Status = status;
        job->pDocument = L"secret-document";
        job->pUserName = L"secret-user";
        list += length;
    }
    return TRUE;
}

static BOOL is(const char *mode)
{
    return getenv("SPOOLER") && !strcmp(getenv("SPOOLER"), mode);
}

static BOOL fail(DWORD error)
{
    SetLastError(error);
    return FALSE;
}

static BOOL answers(void)
{
    if (is("hung"))
        Sleep(INFINITE);
    return !is("down") || fail(RPC_S_SERVER_UNAVAILABLE);
}

static BOOL give(const void *data, DWORD size, BYTE *buffer, DWORD room, DWORD *needed)
{
    *needed = size;
    if (size > room)
        return fail(ERROR_INSUFFICIENT_BUFFER);
    memcpy(buffer, data, size);
    return TRUE;
}

static BOOL note(const char *change, DWORD number)
{
    FILE *file = fopen("changes.txt", "ab");

    fprintf(file, "%s %lx\n", change, number);
    return fclose(file) == 0;
}

BOOL WINAPI EnumPrintersW(DWORD which, WCHAR *server, DWORD level, BYTE *buffer, DWORD room,
                          DWORD *needed, DWORD *count)
{
    /* Windows would wait here for each dead server. */
    if (level == 2 && (which & PRINTER_ENUM_CONNECTIONS))
        Sleep(INFINITE);
    *count = level == 2 && name[0];
    return answers() && give(&queue, *count * sizeof queue, buffer, room, needed);
}

BOOL WINAPI OpenPrinterW(WCHAR *wanted, HANDLE *handle, PRINTER_DEFAULTSW *defaults)
{
    if (!answers())
        return FALSE;
    if (_wcsicmp(wanted, name))
        return fail(ERROR_INVALID_PRINTER_NAME);
    if (is("strict") && (defaults->DesiredAccess & PRINTER_ACCESS_ADMINISTER))
        return fail(ERROR_ACCESS_DENIED);
    *handle = (HANDLE)(UINT_PTR)defaults->DesiredAccess;
    return TRUE;
}

BOOL WINAPI ClosePrinter(HANDLE handle)
{
    return TRUE;
}

BOOL WINAPI GetPrinterW(HANDLE handle, DWORD level, BYTE *buffer, DWORD room, DWORD *needed)
{
    queue.cJobs = job_count;
    return give(&queue, sizeof queue, buffer, room, needed);
}

BOOL WINAPI EnumJobsW(HANDLE handle, DWORD first, DWORD most, DWORD level, BYTE *buffer, DWORD room,
                      DWORD *needed, DWORD *count)
{
    *count = job_count;
    return give(jobs, job_count * sizeof *jobs, buffer, room, needed);
}

BOOL WINAPI SetPrinterW(HANDLE handle, DWORD level, BYTE *data, DWORD command)
{
    if (!((UINT_PTR)handle & PRINTER_ACCESS_ADMINISTER))
        return fail(ERROR_ACCESS_DENIED);
    if (level == 2)
        queue.Attributes = ((PRINTER_INFO_2W *)data)->Attributes;
    else if (command == PRINTER_CONTROL_RESUME)
        queue.Status &= ~PRINTER_STATUS_PAUSED;
    /* A queue that runs prints its jobs at once. */
    if (!(queue.Status & PRINTER_STATUS_PAUSED) && !(queue.Attributes & PRINTER_ATTRIBUTE_WORK_OFFLINE))
        job_count = 0;
    return level == 2 ? note("attributes", queue.Attributes) : note("command", command);
}

BOOL WINAPI SetJobW(HANDLE handle, DWORD id, DWORD level, BYTE *data, DWORD command)
{
    if (is("strict"))
        return fail(ERROR_ACCESS_DENIED);
    for (DWORD at = 0; at < job_count; at++) {
        if (jobs[at].JobId == id && command == JOB_CONTROL_DELETE) {
            memmove(&jobs[at], &jobs[at + 1], (--job_count - at) * sizeof *jobs);
            return note("delete", id);
        }
    }
    return fail(ERROR_INVALID_PARAMETER);
}
