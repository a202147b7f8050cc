import { JSONAPISerializers, JSONAPISource } from '@orbit/jsonapi';
import { RecordSchema } from '@orbit/records';
import { buildSerializerSettingsFor } from '@orbit/serializers';

const plural = { serializationOptions: { inflectors: ['pluralize'] }, deserializationOptions: { inflectors: ['singularize'] } };

// Orbit builds URLs itself. It adds and removes at a relationship's, and replaces by a PATCH of the owner.
export function source(models) {
  return new JSONAPISource({
    schema: new RecordSchema({ models }),
    host: process.env.STORE_URL,
    serializerSettingsFor: buildSerializerSettingsFor({ settingsByType: { [JSONAPISerializers.ResourceType]: plural } }),
  });
}

export async function linkage(path) {
  const response = await fetch(process.env.STORE_URL + path, { headers: { accept: 'application/vnd.api+json' } });
  return (await response.json()).data;
}
