// A C program builds packets with the C library's own headers. They are decoded through the kernel's.
import { execa } from "execa";
import { repack } from "../../../dist/index.js";
import { scratch } from "../../helpers/cli.js";
import { testWith } from "../../helpers/needs.js";
import { ARM64, EMBEDDED_HEADERS } from "../../helpers/sources.js";
import { C_NEEDS, FILE_NAMES } from "./helpers.js";
import { NUMPY, PYTHON_WITH_NUMPY, STRICT_C, toJavaScript } from "./round-trip.js";

const BUILDER = `#include <arpa/inet.h>
#include <netinet/ip.h>
#include <netinet/tcp.h>
#include <netinet/udp.h>
#include <stdio.h>
int main(void) {
  struct ip ip = { .ip_v = 4, .ip_hl = 5, .ip_len = htons(84), .ip_id = htons(4660), .ip_ttl = 64, .ip_sum = htons(0xb1e6) };
  struct tcphdr tcp = { .th_sport = htons(50000), .th_dport = htons(443), .th_seq = htonl(1000001), .th_off = 8, .th_flags = TH_SYN | TH_ACK };
  struct udphdr udp = { .uh_dport = htons(53), .uh_ulen = htons(28) };
  inet_aton("192.168.0.1", &ip.ip_src);
  return fwrite(&ip, sizeof ip, 1, stdout) + fwrite(&tcp, sizeof tcp, 1, stdout) + fwrite(&udp, sizeof udp, 1, stdout) != 3;
}`;
const OFFSETS = { iphdr: 0, tcphdr: 20, udphdr: 40 };
/** Each is a header, a member, its value, and the function that a C program reads it with. */
const MEMBERS = [
  ["iphdr", "version", 4],
  ["iphdr", "ihl", 5],
  ["iphdr", "tot_len", 84, "ntohs"],
  ["iphdr", "id", 4660, "ntohs"],
  ["iphdr", "ttl", 64],
  ["iphdr", "check", 0xb1e6, "ntohs"],
  ["iphdr", "saddr", 0xc0a80001, "ntohl"],
  ["tcphdr", "source", 50000, "ntohs"],
  ["tcphdr", "dest", 443, "ntohs"],
  ["tcphdr", "seq", 1000001, "ntohl"],
  ["tcphdr", "doff", 8],
  ["tcphdr", "syn", 1],
  ["tcphdr", "ack", 1],
  ["tcphdr", "fin", 0],
  ["udphdr", "dest", 53, "ntohs"],
  ["udphdr", "len", 28, "ntohs"],
];

for (const from of [ARM64, "s390x-unknown-linux-gnu"]) {
  testWith(
    ...C_NEEDS,
    EMBEDDED_HEADERS,
    NUMPY,
  )(`IP, TCP and UDP headers decode as ${from} has them`, async (t) => {
    const cwd = scratch(t, { "net.h": "#include <linux/ip.h>\n#include <linux/tcp.h>\n#include <linux/udp.h>\n" });
    await execa("gcc", ["-xc", "-", "-o", "build"], { cwd, input: BUILDER });
    const packet = [...(await execa(`${cwd}/build`, { encoding: "buffer", stripFinalNewline: false })).stdout];
    const write = (lang) =>
      repack(`${cwd}/net.h`, { from, lang, type: Object.keys(OFFSETS), output: `${cwd}/${FILE_NAMES[lang]}` });
    const numbersFrom = async (run) => (await run).stdout.split("\n").map(Number);
    const valuesOf = (members) => members.map(([, , value]) => value);

    const module = await import(`data:text/javascript,${encodeURIComponent(toJavaScript((await write("ts")).text))}`);
    const decoded = (type) => module[type].decode(Uint8Array.from(packet), OFFSETS[type]);
    t.deepEqual(
      MEMBERS.map(([type, member]) => decoded(type)[member]),
      valuesOf(MEMBERS),
    );
    t.deepEqual(
      Object.keys(OFFSETS).flatMap((type) => [...module[type].encode(decoded(type))]),
      packet,
    );

    const python = (members, read) =>
      execa(PYTHON_WITH_NUMPY, ["-B", "-"], {
        cwd,
        input: [
          `import numpy, repack\ndata = bytes([${packet}])`,
          ...members.map((each) => `print(${read(...each)})`),
        ].join("\n"),
      });
    await write("python");
    t.deepEqual(
      await numbersFrom(python(MEMBERS, (type, member) => `repack.${type}.decode(data, ${OFFSETS[type]}).${member}`)),
      valuesOf(MEMBERS),
    );
    await write("numpy");
    const wide = MEMBERS.filter(([, , , reader]) => reader);
    t.deepEqual(
      await numbersFrom(
        python(wide, (type, member) => `numpy.frombuffer(data, repack.${type}, 1, ${OFFSETS[type]})["${member}"][0]`),
      ),
      valuesOf(wide),
    );

    await write("c");
    const prints = MEMBERS.map(
      ([type, member, , reader = ""]) =>
        `{ struct ${type} value; ${type}_decode(&value, data + ${OFFSETS[type]}); printf("%u\\n", (unsigned)${reader}(value.${member})); }`,
    );
    const input = `#include <arpa/inet.h>\n#include <stdio.h>\n#include "repack.h"\nint main(void) { unsigned char data[] = { ${packet} }; ${prints.join("\n")} }`;
    await execa("gcc", [...STRICT_C, "-xc", "-", "-o", "read"], { cwd, input });
    t.deepEqual(
      await numbersFrom(execa(`${cwd}/read`, { env: { ASAN_OPTIONS: "detect_leaks=0" } })),
      valuesOf(MEMBERS),
    );
  });
}
