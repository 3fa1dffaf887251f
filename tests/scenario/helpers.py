from dataclasses import replace

from trbot.model.documents import instance_to_dict
from trbot.scenario import prepare


def with_settings(scenario, **settings):
    return replace(scenario, settings=replace(scenario.settings, **settings))


def instance_document(scenario):
    return instance_to_dict(prepare(scenario).instance)
