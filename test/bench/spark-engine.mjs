// Sources can be imported only while this module loads, so what the engine would import later is loaded now.
import { loadAgentFields } from '../../store/agent-fields';

export { SparkEngine } from '../../spark/spark-engine';

await loadAgentFields();
