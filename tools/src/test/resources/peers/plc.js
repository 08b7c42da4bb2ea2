// A PLC's server: a K·ω² controller that takes 20 ms, and two ideal CiA 402 drives on one shaft.
const { OPCUAServer, StatusCodes, Variant } = require("node-opcua");

const values = {};
const STATUS = { 0x06: 0x21, 0x07: 0x23, 0x0f: 0x27 };

async function serve(port) {
  const server = new OPCUAServer({ port, host: "127.0.0.1", hostname: "127.0.0.1" });
  await server.initialize();
  const { addressSpace } = server.engine;
  const add = (name, dataType, { get = () => values[name], written = () => {} } = {}) => {
    values[name] = 0;
    const set = variant => {
      values[name] = variant.value;
      written();
      return StatusCodes.Good;
    };
    addressSpace.getOwnNamespace().addVariable({
      organizedBy: addressSpace.rootFolder.objects, nodeId: `s=${name}`, browseName: name, dataType, minimumSamplingInterval: 1,
      value: { get: () => new Variant({ dataType, value: get() }), set },
    });
  };

  const answer = () => {
    const { Sample, RotorSpeed } = values;
    setTimeout(() => Object.assign(values, { AnsweredSample: Sample, TorqueCommand: (2.1286e6 * RotorSpeed ** 2) / 97 }), 21);
  };
  add("Sample", "UInt16", { written: answer });
  add("RotorSpeed", "Float");
  add("AnsweredSample", "UInt16");
  add("TorqueCommand", "Double");

  for (const side of ["motor", "generator"]) {
    add(`${side}.cw`, "UInt16");
    add(`${side}.nref`, "Float");
    add(`${side}.tref`, "Int32");
    add(`${side}.sw`, "UInt16", { get: () => STATUS[values[`${side}.cw`]] ?? 0x40 });
    add(`${side}.n`, "Float", { get: () => values["motor.nref"] });
    add(`${side}.t`, "Int32", { get: () => (side === "motor" ? -1 : 1) * (values["generator.tref"] ?? 0) });
  }
  await server.start();
  console.log("serving");
}

serve(Number(process.argv[2].split(":").at(-1)));
