// Browses from the Objects folder to the turbine, and prints what it finds, once under each security policy named.
const { OPCUAClient, MessageSecurityMode, SecurityPolicy } = require("node-opcua");

const [endpoint, ...policies] = process.argv.slice(2);

async function show(session) {
  const children = async node => Object.fromEntries((await session.browse(node)).references.map(child => [child.browseName.name, child.nodeId]));
  const read = nodeId => session.read({ nodeId });
  for (const [name, node] of Object.entries(await children((await children("ObjectsFolder")).Turbine))) {
    const { EngineeringUnits, EURange } = await children(node);
    if (!EngineeringUnits) {
      console.log(name);
      continue;
    }
    const [unit, range] = [(await read(EngineeringUnits)).value.value, (await read(EURange)).value.value];
    const now = await read(node);
    console.log(name, unit.displayName.text, `${unit.unitId}`, `${range.low}..${range.high}`, now.statusCode.name, now.sourceTimestamp ? "stamped" : "");
  }
}

async function browse() {
  const secure = policies.map(policy => ({ securityMode: MessageSecurityMode.SignAndEncrypt, securityPolicy: SecurityPolicy[policy] }));
  for (const security of secure.length ? secure : [{}]) {
    await OPCUAClient.create({ endpointMustExist: false, connectionStrategy: { maxRetry: 0 }, ...security }).withSessionAsync(endpoint, show);
  }
}

browse().then(() => process.exit(0), failure => {
  console.error(failure.message);
  process.exit(1);
});
