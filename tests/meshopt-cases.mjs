// Prints, as JSON, data packed by meshoptimizer in every mode, version and filter, each with what its own decoder makes of it.
import { MeshoptDecoder as decoder, MeshoptEncoder as encoder } from "meshoptimizer";

await Promise.all([decoder.ready, encoder.ready]);
let seed = 1;
const random = () => (seed = (seed * 48271) % 2147483647) / 2147483647;
const list = (length, valueAt) => Array.from({ length }, (_, index) => valueAt(index));
const bytesOf = (array) => new Uint8Array(array.buffer);
const cases = [];

function add(packed, count, byteStride, mode, filter = "NONE") {
    const plain = new Uint8Array(count * byteStride);
    decoder.decodeGltfBuffer(plain, count, byteStride, packed, mode, filter);
    const text = (bytes) => Buffer.from(bytes).toString("base64");
    cases.push({ layout: { count, byteStride, mode, filter }, packed: text(packed), plain: text(plain) });
}

// Words that stand still, jump seldom, creep, drift in halves, change only in their middle bits, or are noise.
const words = [
    () => 7, (at) => at >> 5, (at) => at + random() * 4, (at) => at * 0x012301ff, () => (random() * 256) << 13, () => random() * 2 ** 32,
];
for (const version of [0, 1]) {
    for (const [count, width] of [[1, 1], [17, 3], [600, 6], [70, 64]]) {
        const elements = Uint32Array.from(list(count * width, (at) => words[(at % width) % words.length](Math.floor(at / width))));
        add(encoder.encodeVertexBufferLevel(bytesOf(elements), count, 4 * width, 3, version), count, 4 * width, "ATTRIBUTES");
    }
}

const count = 200;
const units = (width) => Float32Array.from(list(count, () => {
    const parts = list(width, () => random() - 0.5);
    return [...parts.map((part) => part / Math.hypot(...parts)), -1].slice(0, 4);
}).flat());
const shares = (scale) => Float32Array.from(list(4 * count, scale));
for (const [filter, encode, source, stride, bits] of [
    ["OCTAHEDRAL", encoder.encodeFilterOct, units(3), 4, 8], ["OCTAHEDRAL", encoder.encodeFilterOct, units(3), 8, 11],
    ["QUATERNION", encoder.encodeFilterQuat, units(4), 8, 12],
    ["EXPONENTIAL", encoder.encodeFilterExp, shares(() => (random() - 0.5) * 10 ** (random() * 20 - 10)), 16, 20],
    ["COLOR", encoder.encodeFilterColor, shares(random), 4, 6], ["COLOR", encoder.encodeFilterColor, shares(random), 8, 16],
]) add(encoder.encodeGltfBuffer(encode(source, count, stride, bits), count, stride, "ATTRIBUTES", 1), count, stride, "ATTRIBUTES", filter);

// A grid as it comes, the same in the best order twice over, which starts the count again, and triangles at random.
const grid = Uint32Array.from(list(100, (at) => [0, 1, 11, 11, 1, 12].map((step) => at + Math.floor(at / 10) + step)).flat());
const ordered = grid.slice();
encoder.reorderMesh(ordered, true, false);
const scattered = [...list(300, () => random() * 20), ...list(90, () => random() * 6e4)];
const corners = [...grid, ...grid.toReversed(), ...ordered, ...ordered, ...scattered];
for (const indices of [Uint16Array.from(corners), Uint32Array.from(corners, (index) => (index > 1000 ? index * 999 : index))]) {
    for (const mode of ["TRIANGLES", "INDICES"]) {
        const stride = indices.BYTES_PER_ELEMENT;
        add(encoder.encodeGltfBuffer(bytesOf(indices), indices.length, stride, mode), indices.length, stride, mode);
    }
}

console.log(JSON.stringify(cases));
