// A K·ω² controller as an OPC UA client.
//
//   npm install
//   node opcua-target.js [ENDPOINT [DELAY_US [EVERY]]]
//
// DELAY_US plants a delay in every EVERY-th cycle, to see that the rig finds it.
const { OPCUAClient, DataType, VariantArrayType } = require("node-opcua");

const [endpoint = "opc.tcp://127.0.0.1:4840", delayUs = 0, every = 1] = process.argv.slice(2);
const [WAITING, RUNNING, ENDED] = [0, 2, 3];

function control(rotorSpeedRadS) {
  const [gain, gearRatio] = [2.1286e6, 97];
  return (gain * rotorSpeedRadS ** 2) / gearRatio;
}

async function closeTheLoop(session) {
  const namespace = (await session.readNamespaceArray()).indexOf("urn:windrig");
  let [answered, torqueNm, computeUs] = [0xffffffff, 0, 0]; // no sample is answered yet

  for (;;) {
    // One call sends the command, and returns the next sample as soon as it exists.
    const result = await session.call({
      objectId: `ns=${namespace};s=Turbine`,
      methodId: `ns=${namespace};s=Turbine.Exchange`,
      inputArguments: [
        { dataType: DataType.UInt32, value: answered },
        { dataType: DataType.Double, value: torqueNm },
        { dataType: DataType.Double, value: 0 },
        { dataType: DataType.Double, arrayType: VariantArrayType.Array, value: [computeUs] },
      ],
    });
    if (!result.statusCode.isGood()) throw new Error(`the rig refused the call: ${result.statusCode.name}`);

    const startedMs = performance.now();
    const [state, sample, , rotorSpeedRadS] = result.outputArguments.map(argument => argument.value);
    if (state === ENDED) return;
    if (state === WAITING) continue;
    torqueNm = control(rotorSpeedRadS);
    answered = sample;
    if (state === RUNNING && sample % every === every - 1) while (performance.now() < startedMs + delayUs / 1000);
    computeUs = 1000 * (performance.now() - startedMs);
  }
}

OPCUAClient.create({ endpointMustExist: false, connectionStrategy: { maxRetry: 20, maxDelay: 1000 } })
  .withSessionAsync(endpoint, closeTheLoop)
  .catch(failure => {
    console.error(failure.message);
    process.exit(3);
  });
