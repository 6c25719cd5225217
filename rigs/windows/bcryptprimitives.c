/* Wine 8 lacks this DLL, without which no Rust program starts. */

char SystemFunction036(void *buffer, unsigned length); /* RtlGenRandom */

int ProcessPrng(void *buffer, unsigned long long length)
{
    return SystemFunction036(buffer, length);
}
